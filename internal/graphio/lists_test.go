package graphio

import (
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/linkcast/linkcast/internal/graph"
)

func TestSeveralEndsInACellAreSeveralLinks(t *testing.T) {
	t.Parallel()
	const both = "a@x~b@x a@x~c@x"
	to := func(cell string) string { return "From,To\na@x,\"" + strings.ReplaceAll(cell, `"`, `""`) + "\"\n" }
	checkReadings(t, []reading{
		{name: "a last semicolon", text: to("b@x;c@x;"), want: both},
		{name: "blanks", text: to("b@x c@x"), want: both},
		{name: "folded lines", text: to("b@x,\n\tc@x"), want: both},
		{name: "names", text: to("Bo Birch <b@x>, Cy <c@x>"), want: both},
		{name: "quoted names with commas", text: to(`"Birch, Bo" <b@x>, "Cole; Cy" <c@x>`), want: both},
		{name: "Outlook's names", text: to("Birch, Bo <b@x>; O'Cole, Cy (Sales) <c@x>"), want: both},
		{name: "Outlook's quotes", text: to("'b@x'; 'c@x'"), want: both},
		{name: "mailto", text: to("Bo [mailto:b@x]; <mailto:c@x>"), want: both},
		{name: "a name among addresses", text: to("Birch, Bo; c@x"), want: "Birch, Bo~a@x a@x~c@x"},
		{name: "a comment", text: to("b@x.example (Bo Birch)"), want: "a@x~b@x.example"},
		{name: "JSON", text: to(`["b@x","Cy <c@x>"]`), want: both},
		{name: "NumPy", text: to(`['b@x' 'c@x']`), want: both},
		{name: "a set", text: to(`{'b@x', 'c@x'}`), want: both},
		{name: "a tuple", text: to(`('b@x', 'c@x')`), want: both},
		{name: "R", text: to(`c("b@x", "c@x")`), want: both},
		{name: "Postgres", text: "from,to\na,\"{b,c}\"\nb,{c}\n", want: "a~b a~c b~c"},
		{name: "numbers", text: "paper,references\n1,\"[2, 3]\"\n2,[3]\n", want: "1~2 1~3 2~3"},
		{name: "mentions", text: "user,mentions\n@a,@b @c\n", options: "header=yes", want: "@a~@b @a~@c"},
		{name: "an empty list", text: "from,to\na,['b']\nc,[]\n", refusal: says("line 3", "--skip-incomplete")},
		{name: "Cc and Bcc", text: "From,To,CC,BCC\na@x,b@x,b@x,c@x\nb@x,,c@x,\n", options: "weighted", want: "a@x~b@x:1 a@x~c@x:1 b@x~c@x:1", note: "--columns source,target"},
		{name: "German", text: "Von;An;Kopie\na@x;b@x;c@x\n", want: both},
		{name: "Cc far down", text: "from,to,cc\n" + strings.Repeat("a@x,b@x,\n", 3000) + "a@x,b@x,c@x\n", want: both},
		{name: "codes of countries", text: "from,to,cc\nann,bob,US\nbob,cyd,DE\n", want: "ann~bob bob~cyd"},
		{name: "two targets by choice", text: "a,b,c\n", options: "columns=source,target,target", want: "a~b a~c"},
		{name: "bars", text: "from,to\na,b|c\nb,c\n", want: "a~b|c b~c", note: "--split bar"},
		{name: "commas", text: "from;to\na;b, c\nb;c\n", want: "a~b, c b~c", note: "--split comma"},
		{name: "both ends", text: "from,to\na;b,c;d\n", options: "split=semicolon", want: "a~c a~d b~c b~d"},
		{name: "left whole", text: to("Bo <b@x>; c@x"), options: "split=none", want: "Bo <b@x>; c@x~a@x"},
		{name: "a department", text: to("b@x, Sales"), want: "a@x~b@x, Sales"},
		{name: "a name with an at", text: to("Bo @ Home"), want: "Bo @ Home~a@x"},
		{name: "the cells of a grid", text: "from;to\n[0, 1];[0, 2]\n(0, 1);(1, 1)\n", want: "(0, 1)~(1, 1) [0, 1]~[0, 2]"},
		{name: "too many links", text: "from,to\n" + repeatedList(200) + "," + repeatedList(200), options: "split=bar", refusal: says("line 2", "limit")},
	})
}

func repeatedList(n int) string {
	return strings.ReplaceAll(repeated(n, strconv.Itoa), "\n", "|")
}

func TestRowsThatLackAnEndCanBePassedOver(t *testing.T) {
	t.Parallel()
	const skip = "skip_incomplete"
	checkReadings(t, []reading{
		{name: "no source", text: "from,to\na,b\n,c\n", refusal: says("line 3", "no source", "--skip-incomplete")},
		{name: "markers", text: "from,to\nann,bob\ncyd,NULL\n\\N,ann\nbob,NA\n", options: skip, want: "ann~bob", note: "3 rows have no source or no target"},
		{name: "markers as released", text: "from,to\nann,bob\ncyd,NULL\n", want: "NULL~cyd ann~bob", note: "--skip-incomplete"},
		{name: "Namibia", text: "from,to\nZA,NA\nNA,BW\nZA,\n", options: skip, want: "BW~NA NA~ZA"},
		{name: "Namibia in R", text: "\"from\",\"to\"\n\"ZA\",\"NA\"\n\"BW\",NA\n", options: skip, want: "NA~ZA"},
		{name: "floats from pandas", text: "from,to\n1,2.0\n2,\n3,1.0\n2,3.0\n", options: skip, want: "1~2 1~3 2~3"},
		{name: "no time", text: "from,to,date\na,b,2024-01-01\nb,c,\nc,d,NaT\n", options: skip + " window=day", want: "a~b", note: "2 rows have no time"},
		{name: "hashtags without a header", text: "#a #b\n#b #c\n", refusal: says("every row", "--comments none")},
		{name: "a hashtag after two fields", text: "1 2024-01-01 #a\n", options: "comments=none columns=source,-,target", want: "#a~1"},
	})
}

func TestOurOwnCSVReadsBackAsTheSameSnapshot(t *testing.T) {
	t.Parallel()
	awkward := []string{
		"-5", "=1+1", "#a", "%a", "// a", "@a", "+1", "'-5", "''=a", "'a", `'"a"`, `"a"`, " a", "a\n", "a\r\nb", "a,b", "a;b", "a b", "NA", "-", "---", "?", "1", "2", "007", "1.0", "2.0", "1.2E+11",
		"#N/A", "source", "target", "Total", "(a)", "[a]", "[1, 2]", "['a']", "[]", "{}", "Ann <a@x>", "a@x, b@x", "Jose\u0301", "Jos\u00e9", "\ufeffa", "\x00", "2024-01-01", "2024-01-02", "09:30", "1700000000", "graph [", "*Vertices 2", "sep=;", "```",
	}
	id := rapid.OneOf(rapid.SampledFrom(awkward), rapid.StringN(1, 4, -1), rapid.StringMatching(`[-=#'"a1 ,;@<>\[\].]{1,6}`))
	rapid.Check(t, func(t *rapid.T) {
		b := graph.Builder{Kind: graph.Kind{Directed: rapid.Bool().Draw(t, "directed"), Weighted: rapid.Bool().Draw(t, "weighted")}}
		for range rapid.IntRange(0, 6).Draw(t, "rows") {
			_ = b.WeightedEdge([]byte(id.Draw(t, "source")), []byte(id.Draw(t, "target")), rapid.Float64Range(0, 1e10).Draw(t, "weight"))
		}
		want, _ := b.Snapshot()
		var text strings.Builder
		if err := WriteEdges(&text, want); err != nil {
			t.Fatal(err)
		}
		got, _, _, err := ReadSnapshot(strings.NewReader(text.String()), Options{Kind: b.Kind})
		if err != nil || got.Digest() != want.Digest() {
			t.Fatalf("%s\nread as %+v (%v), want %+v", text.String(), got, err, want)
		}
	})
}
