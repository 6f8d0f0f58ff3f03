package graphio

import (
	"fmt"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/linkcast/linkcast/internal/graph"
)

func TestRowsThatSayNoLinkAreCountedOrSkipped(t *testing.T) {
	t.Parallel()
	checkReadings(t, []reading{
		{name: "an unknown amount", text: events("tonnage", "5", "0.0", ""), want: "a~b b~c c~d", note: "2 rows have 0 or no value"},
		{name: "skipped", text: events("tonnage", "5", "0.0", "", "NaN", "0e+00", "..", "0.01"), options: "skip_zero", want: "a~b g~h"},
		{name: "truth values", text: events("linked", "TRUE", "FALSE"), options: "skip_zero", want: "a~b"},
		{name: "no header", text: "a b 1\nb c 0\n", want: "a~b b~c", note: "--skip-zero"},
		{name: "signs stay", text: events("rating", "-1", "0"), options: "skip_zero", want: "a~b"},
		{name: "a zero far down", text: "from,to,value\n" + strings.Repeat("a,b,1\n", 3000) + "b,c,0\n", want: "a~b b~c", note: "from line 3002"},
		{name: "several numbers", text: "from,to,p,q2\na,b,1,0\nb,c,0,1\n", options: "skip_zero", refusal: says("--columns source,target,weight")},
	})
	series, err := readText(t, ",u,i,ts,label,idx\n0,1,2,0.0,0,1\n1,2,3,5.0,0,2\n", "window=1s weighted")
	if err != nil || sketch(series) != "1~2:1 / / / / / 2~3:1" || strings.Contains(strings.Join(series.Reading.Notes, ""), "skip-zero") {
		t.Errorf("a label that is always 0 is no weight: got %+v, %v", series, err)
	}
}

func TestDirectionWeightsAndSidesAreRead(t *testing.T) {
	t.Parallel()
	checkReadings(t, []reading{
		{name: "direction", text: "to,from\na,b\nb,a\nc,a\nc,a\n", options: "directed", want: "a>b b>a a>c"},
		{name: "repeats add up", text: "a b 1.5\nb a 2\nb c\n", options: "weighted", want: "a~b:3.5 b~c:1"},
		{name: "rows are counted", text: "from,to,date,duration\na,b,2024-01-01,9\nb,a,2024-01-01,8\na,b,2024-01-02,7\n", options: "weighted window=day", want: "a~b:2 / a~b:1", note: "--columns source,target,time,weight"},
		{name: "cumulative", text: "from,to,step,weight\na,b,1,2\na,b,2,3\n", options: "weighted cumulative", want: "a~b:2 / a~b:5"},
		{name: "KONECT", text: "% asym positive\n1 2 3 1700000000\n", options: "weighted directed window=day", want: "1>2:3"},
		{name: "NetworkX", text: "a b {'color': 'red, {dark}', 'weight': np.float64(2.5)}\nb c {'weight': 4}\n", options: "weighted", want: "a~b:2.5 b~c:4"},
		{name: "two amounts", text: "from,to,passengers,flights\na,b,90,2\n", options: "weighted", want: "a~b:90", note: "--columns source,target,-,weight"},
		{name: "by choice", text: "from,to,passengers,flights\na,b,90,2\n", options: "weighted columns=source=from,target=to,weight=flights", want: "a~b:2"},
		{name: "passed over by choice", text: "a,b,90\n", options: "weighted columns=source,target,-", want: "a~b:1"},
		{name: "named but not asked for", text: "a,b,-1\n", options: "columns=source,target,weight", want: "a~b"},
		{name: "a decimal comma", text: "von;an;Betrag\na;b;1.234,50 €\nb;c;2.000\nc;d;0,125\n", options: "weighted", want: "a~b:1234.5 b~c:2000 c~d:0.125"},
		{name: "thousands", text: "from,to,amount\na,b,\"$1,234.50\"\nb,c,\"2,000\"\nc,d,1 500\n", options: "weighted", want: "a~b:1234.5 b~c:2000 c~d:1500"},
		{name: "thousands or decimals", text: "from;to;amount\na;b;1,234\nb;c;5\n", options: "weighted", refusal: says("line 2", "two ways")},
		{name: "signed", text: "1,2,10,1407470400\n2,3,-1,1407570400\n", options: "weighted window=day", refusal: says("line 2", "signed data", "--columns source,target,-,time")},
		{name: "too heavy", text: "a b 1e308\n", options: "weighted", refusal: says("larger unit")},
		{name: "sides with prefixes", text: "1 1\n2 1\n", options: "sided bipartite", want: "left:1>right:1 left:2>right:1"},
		{name: "sides without", text: "z a\ny a\n", options: "sided", want: "y>a z>a"},
		{name: "a node on both sides", text: "1 2\n2 3\n", options: "sided", refusal: says(`"2"`, "both sides", "--bipartite")},
	})
}

func TestAnyKindMatchesTheGraphBuiltFromItsRows(t *testing.T) {
	t.Parallel()
	kinds := []graph.Kind{{Directed: true}, {Weighted: true}, {Directed: true, Weighted: true}, {Bipartite: true}, {Bipartite: true, Weighted: true}}
	rapid.Check(t, func(t *rapid.T) {
		b, text := graph.Builder{Kind: rapid.SampledFrom(kinds).Draw(t, "kind")}, "source,target,weight\n"
		targets := `[a-c]`
		if b.Kind.Bipartite {
			targets = `[A-Bx]`
		}
		for range rapid.IntRange(1, 12).Draw(t, "rows") {
			source, target := rapid.StringMatching(`[a-c]`).Draw(t, "source"), rapid.StringMatching(targets).Draw(t, "target")
			weight := rapid.SampledFrom([]float64{0, 0.1, 0.2, 0.3, 1e17}).Draw(t, "weight")
			text += fmt.Sprintf("%s,%s,%v\n", source, target, weight)
			_ = b.WeightedEdge([]byte(source), []byte(target), weight)
		}
		want, _ := b.Snapshot()
		got, _, _, err := ReadSnapshot(strings.NewReader(text), Options{Kind: b.Kind})
		if err != nil || got.Digest() != want.Digest() {
			t.Fatalf("%s\nread as %+v (%v), want %+v", text, got, err, want)
		}
	})
}

func suggested(s *Series) string {
	var names []string
	for _, setting := range s.Reading.SuggestedSettings {
		names = append(names, setting.Name)
	}
	return strings.Join(names, " ")
}

func TestSettingsAreSuggestedByTheirSigns(t *testing.T) {
	t.Parallel()
	ring := func(extra func(i int) string) string {
		return repeated(40, func(i int) string { return fmt.Sprint(i, " ", (i+1)%40, extra(i)) })
	}
	for _, c := range []struct{ text, options, want string }{
		{ring(func(int) string { return "" }), "", ""},
		{ring(func(i int) string { return fmt.Sprint("\n", (i+1)%40, " ", i) }), "", ""},
		{ring(func(int) string { return "" }) + "1 0\n2 1\n3 2\n", "", "directed"},
		{"sender,recipient,amount\na,b,5\nb,c,7\n", "", "weighted directed"},
		{"sender,recipient,amount\na,b,5\nb,c,7\n", "weighted directed", ""},
		{"source,target,rating\na,b,5\nb,c,-7\n", "", ""},
		{"Kunde,Artikel\n1,1\n2,1\n", "", "bipartite"},
		{"donor_id,charity_id\n1,1\n2,1\n", "", "bipartite"},
		{"doctor,ward\n1,1\n2,1\n", "", "bipartite"},
		{"user_id,friend_id\n1,2\n2,3\n", "", ""},
		{"% bip unweighted\n1 1\n1 2\n", "", "bipartite"},
		{repeated(40, func(i int) string { return fmt.Sprintf("u%d m%d", i%7, i%9) }), "", "bipartite"},
	} {
		series, err := readText(t, c.text, c.options)
		if err != nil {
			t.Fatal(err)
		}
		if got := suggested(series); got != c.want {
			t.Errorf("%.60q: suggested %q, want %q", c.text, got, c.want)
		}
	}
}
