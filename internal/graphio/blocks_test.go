package graphio

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/linkcast/linkcast/internal/graphio/table"
)

// outcomeOfReading is all that a user can see of reading a file.
type outcomeOfReading struct {
	links, refusal string
	reading        Reading
}

// readFile reads a text as ReadSeries does. With oneByOne it hides the reader's blocks.
func readFile(t *testing.T, text, query string, oneByOne bool) outcomeOfReading {
	t.Helper()
	l := must(newLog(options(t, query)))
	decoded, rows, err := l.open(iotest.HalfReader(strings.NewReader(text)))
	if err != nil {
		t.Fatal(err)
	}
	if _, hasBlocks := rows.Reader.(table.BlockReader); !hasBlocks {
		t.Fatal("a delimited text is not cut in blocks")
	}
	if oneByOne {
		rows.Reader = struct{ table.Reader }{rows.Reader}
	}
	if err := (&file{Table: rows, options: l.options, log: l}).read(decoded); err != nil {
		return outcomeOfReading{refusal: err.Error()}
	}
	return outcomeOfReading{links: fmt.Sprint(l.nodes, l.links, l.weights, l.steps, l.lines), reading: l.reading}
}

func TestRowsCutInBlocksAreReadAsOneByOne(t *testing.T) {
	t.Parallel()
	oddLines := []string{"", "# a comment", "#a,b,1", "source,target,weight", "\uFEFFn1,n2,1", "n1,n2,\"1\n\"", `"n""1",n2,1`, "---+---", "n1,n2,", " n1 , n2 ,1", "n01,n1,1", `"['n1','n2']",n3,1`, "Total,,7"}
	for seed, c := range []struct{ name, top, id, lineEnd, query, last, refusal string }{
		{name: "numbers after a prefix", id: "n%d"},
		{name: "names, with DOS line ends", id: "%x@example.org", lineEnd: "\r\n", query: "directed"},
		{name: "two sides, with old Mac line ends", id: "%d", lineEnd: "\r", query: "bipartite skip_incomplete"},
		{name: "weights", id: "%d", query: "weighted skip_incomplete"},
		{name: "a declared size", top: "# Nodes: 3000 Edges: 99999\n", id: "%d"},
		{name: "a row too wide", id: "%d", last: "1,2,3,4\n5,6,7\n", refusal: "has 4 fields"},
		{name: "an open quote", id: "%d", last: "\"1,2,3\n5,6,7\n", refusal: "never closed"},
		{name: "a line too long", id: "%d", last: strings.Repeat("1", 1<<20) + ",2,3\n", refusal: "longer than the limit"},
	} {
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			random := rand.New(rand.NewPCG(uint64(seed), 1))
			lines := []string{c.top + "source,target,weight"}
			for row := range 16_000 {
				lines = append(lines, fmt.Sprintf(c.id+","+c.id+",%d", row/8, random.IntN(3000), random.IntN(9)))
				if odd := row - 12_000; odd >= 0 && odd%300 == 0 {
					lines = append(lines, oddLines[odd/300%len(oddLines)])
				}
			}
			text := strings.Join(append(lines, c.last), cmp.Or(c.lineEnd, "\n"))
			got, want := readFile(t, text, c.query, false), readFile(t, text, c.query, true)
			if !reflect.DeepEqual(got, want) {
				t.Errorf("got %+v %q, want %+v %q; the links agree: %v", got.reading, got.refusal, want.reading, want.refusal, got.links == want.links)
			}
			if !strings.Contains(got.refusal, c.refusal) || c.refusal == "" && got.refusal != "" {
				t.Errorf("the refusal is %q, want %q", got.refusal, c.refusal)
			}
		})
	}
}
