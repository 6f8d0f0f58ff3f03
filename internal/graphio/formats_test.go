package graphio

import (
	"archive/zip"
	"bytes"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/deprecated"
)

func digests(t *testing.T, file io.Reader, o Options) (all []string) {
	t.Helper()
	series, err := ReadSeries([]Source{ReaderSource("log", file)}, o)
	if err != nil {
		t.Fatal(err)
	}
	for step := range series.All() {
		all = append(all, fmt.Sprint(step.Start.Unix(), step.Snapshot.Digest()))
	}
	return all
}

func TestOneLogHasTheSameDigestsInEveryFormat(t *testing.T) {
	t.Parallel()
	o := options(t, "window=week")
	o.Kind.Directed, o.Kind.Weighted = true, true
	want := digests(t, strings.NewReader(fixture("log.csv")), o)
	if len(want) != 3 {
		t.Fatalf("the CSV has %d weeks", len(want))
	}
	for _, path := range must(filepath.Glob("testdata/formats/*")) {
		name := filepath.Base(path)
		if name == "README.md" || name == "networkx-spells.gexf" {
			continue
		}
		plain := fixture(name)
		for packing, content := range map[string]string{
			"plain": plain, "xz": xzed(plain), "zip": zipped(name, plain, "__MACOSX/._"+name, "\x00\x05\x16\x07"),
			"tar.gz": gzipped(tarred("./data/._"+name, "\x00\x05\x16\x07", "./data/"+name, plain)), "gzip in tar": tarred(name+".gz", gzipped(plain)),
		} {
			t.Run(name+" as "+packing, func(t *testing.T) {
				limited := o
				limited.MaxBytes = 1 << 20
				for how, got := range map[string][]string{
					"in place":        digests(t, strings.NewReader(content), o),
					"from a pipe":     digests(t, bytes.NewBufferString(content), o),
					"within a server": digests(t, bytes.NewBufferString(content), limited),
				} {
					if !slices.Equal(got, want) {
						t.Errorf("%s: got %v, want %v", how, got, want)
					}
				}
			})
		}
	}
}

func TestAFileThatIsCutShortIsRefused(t *testing.T) {
	t.Parallel()
	log := fixture("log.csv")
	for name, whole := range map[string]string{
		"Parquet": fixture("duckdb.parquet"), "xlsx": fixture("pandas-openpyxl.xlsx"), "JSON": fixture("pandas-iso.json"), "GEXF": fixture("networkx.gexf"),
		"GraphML": fixture("networkx.graphml"), "zip": zipped("log.csv", log), "xz": xzed(log), "tar": tarred("1.csv", log, "2.csv", log)[:4*512],
	} {
		for _, size := range []int{len(whole) / 2, len(whole) * 3 / 4, len(whole) - 5} {
			_, err := readText(t, whole[:size], "")
			if err == nil || !strings.Contains(err.Error(), "cut short") {
				t.Errorf("%d of %d bytes of %s: got %v", size, len(whole), name, err)
			}
		}
	}
}

func TestArchives(t *testing.T) {
	t.Parallel()
	checkReadings(t, []reading{
		{name: "a file for each step", text: zipped("w/10.txt", "c d\n", "w/", "", "w/2.txt", "a b\n", "w/README", "words", "w/.DS_Store", "\x00"), want: "a~b / c~d", note: `"w/README"`},
		{name: "a folder for each step", text: xzed(tarred("week2/edges.txt", "b c\n", "week1/edges.txt", "a b\n")), want: "a~b / b~c"},
		{name: "paths of Windows", text: zipped(`w\2.txt`, "b c\n", `w\1.txt`, "a b\n", `w\desktop.ini`, "[x]"), want: "a~b / b~c"},
		{name: "Spark's parts", text: zipped("_SUCCESS", "", "part-00000.csv", "a,b\n", "part-00001.csv", "b,c\n"), want: "a~b / b~c", note: "parts of one table"},
		{name: "an error names the member", text: zipped("1.txt", "a b\n", "2.txt", "a b\nc\n"), refusal: says("2.txt", "line 2")},
		{name: "empty", text: zipped(), refusal: says("no file of edges")},
		{name: "zip in zip", text: zipped("a.zip", zipped("a.txt", "a b\n")), refusal: says("a.zip", "within an archive")},
		{name: "OpenDocument", text: zipped("mimetype", "x", "content.xml", "<x/>"), refusal: says("ods")},
		{name: "a flipped bit", text: flipped(zipped("1.txt", "a b\n"), len("1.txt")+32), refusal: says("damaged")},
	})
	_, _, _, err := ReadSnapshot(strings.NewReader(zipped("1.txt", "a b\n", "2.txt", "b c\n")), Options{})
	wantRefusal(t, err, "2 files")
}

func TestJSON(t *testing.T) {
	t.Parallel()
	const ab = `{"source": "a", "target": "b"}` + "\n"
	checkReadings(t, []reading{
		{name: "any order, long integers", text: `{"source": 9007199254740993, "target": "\u00e9"}` + "\r\n" + `{"target": 1, "source": "x"}`, want: "1~x 9007199254740993~é"},
		{name: "a list of recipients", text: `{"from": "a", "to": [ "b", "c" ], "cc": null}` + "\n" + `{"from": "b", "to": ["c"], "cc": ["d"]}`, want: "a~b a~c b~c b~d"},
		{name: "nested", text: `[{"source": {"id": "a"}, "target": {"id": "b"}}]`, want: "a~b"},
		{name: "pairs", text: "\ufeff[[1, 2],\n [2, 3]]", want: "1~2 2~3"},
		{name: "lines of pairs", text: `["source", "target"]` + "\n" + `["a", "b"]`, want: "a~b"},
		{name: "a missing end", text: ab + "\n" + `{"source": "a", "target": null}`, refusal: says("line 3", "no target")},
		{name: "a missing end in an array", text: "[\n {\n  \"source\": 1,\n  \"target\": 2\n },\n {\n  \"source\": 1\n }\n]", refusal: says("line 6", "no target")},
		{name: "a late field", text: strings.Repeat(ab, 2001) + `{"source": "a", "target": "b", "cc": "c"}`, want: "a~b", note: `line 2002 has the field "cc"`},
		{name: "a line that is no record", text: ab + "7\n", refusal: says("line 2", "not a record")},
		{name: "Python's NaN", text: ab + `{"source": NaN}`, refusal: says("line 2", "not valid JSON")},
		{name: "a comment", text: "// links\n" + ab, refusal: says("JSON below a comment")},
		{name: "columns", text: `{"source": {"0": "a"}, "target": {"0": "b"}}`, refusal: says(`orient="records"`)},
		{name: "lists", text: `{"source": ["a", "b"], "target": ["b", "c"]}`, refusal: says(`orient="records"`)},
		{name: "an export", text: `{"format":"linkcast-export","version":1}` + "\n{}", refusal: says("linkcast import")},
	})
}

func TestParquet(t *testing.T) {
	t.Parallel()
	type spark struct {
		Source uint64           `parquet:"src,dict"`
		Target float64          `parquet:"dst"`
		Time   deprecated.Int96 `parquet:"ts"`
	}
	type lasting struct {
		Source string `parquet:"source,delta"`
		Target string `parquet:"target,dict"`
		Start  int32  `parquet:"start,date"`
		End    int32  `parquet:"end,date,optional"`
		Index  int64  `parquet:"__index_level_0__"`
	}
	type timed struct {
		Source string `parquet:"source"`
		Target string `parquet:"target,optional"`
		Wall   int64  `parquet:"wall,timestamp(millisecond:local)"`
		UTC    int64  `parquet:"utc,timestamp(microsecond)"`
	}
	late := time.Date(2024, time.January, 1, 23, 0, 0, 0, time.UTC)
	times := parquetOf([]timed{{"a", "b", late.UnixMilli() - 7e6, late.UnixMicro() - 7e10}, {"b", "c", late.UnixMilli(), late.UnixMicro()}}, parquet.MaxRowsPerRowGroup(1))
	checkReadings(t, []reading{
		{name: "Spark's times", options: "window=day", want: "18446744073709551615~2 / 1~3",
			text: parquetOf([]spark{{1<<64 - 1, 2, deprecated.Int96{0, 0, 2460311}}, {1, 3, deprecated.Int96{5, 0, 2460312}}}, parquet.Compression(&parquet.Snappy), parquet.DataPageVersion(1))},
		{name: "dates, and null for an open end", options: "window=day", want: "a~b / a~b ab~c / ab~c ac~d",
			text: parquetOf([]lasting{{"a", "b", 19723, 19724, 7}, {"ab", "c", 19724, 0, 8}, {"ac", "d", 19725, 19725, 9}}, parquet.Compression(&parquet.Brotli))},
		{name: "wall-clock times stay", text: times, options: "window=day time_zone=Asia/Tokyo columns=source,target,time", want: "a~b b~c"},
		{name: "instants move", text: times, options: "window=day time_zone=Asia/Tokyo columns=source,target,-,time", want: "a~b / b~c"},
		{name: "a null end", text: parquetOf([]timed{{Source: "a", Target: "b"}, {Source: "b"}}), refusal: says("line 2", "no target")},
		{name: "no rows", text: parquetOf([]timed{}), refusal: says("no edges")},
	})
}

func TestWorkbooks(t *testing.T) {
	t.Parallel()
	months := workbook(map[string][][]string{"Jan": {{"from", "to"}, {"a", "b"}}, "Feb 24": {{"from", "to"}, {"b", "c"}}})
	sheet := func(rows string) string {
		files := []string{}
		for _, f := range must(zip.NewReader(strings.NewReader(months), int64(len(months)))).File {
			content := string(must(io.ReadAll(must(f.Open()))))
			if strings.HasPrefix(f.Name, "xl/worksheets/") {
				content = "<worksheet><sheetData>" + rows
			}
			files = append(files, f.Name, content)
		}
		return zipped(files...)
	}
	checkReadings(t, []reading{
		{name: "several sheets of edges", text: months, refusal: says(`"Jan"`, `"Feb 24"`, "--sheet")},
		{name: "a chosen sheet", text: months, options: "sheet=jan", want: "a~b"},
		{name: "an unknown sheet", text: months, options: "sheet=Mar", refusal: says(`"Jan"`)},
		{name: "a sheet among others", text: fixture("report-1904.xlsx"), want: "007~ann 007~bo Zoë~ann Zoë~bo ann~bo", note: `"Edges" was read, and not "Nodes"`},
		{name: "long numbers, no header", text: workbook(map[string][][]int64{"x": {{123456789012345, 2}, {2, 3}}}), want: "123456789012345~2 2~3"},
		{name: "a gap keeps the numbers of rows", text: workbook(map[string][][]string{"x": {{"from", "to"}, {"a", "b"}, {}, {"c"}}}), refusal: says("line 4", "no target")},
		{name: "a sheet that breaks off", text: sheet(`<row><c><v>1</v></c><c><v>2</v></c></row><row><c>`), refusal: says("cut short")},
	})
}

func TestGraphsInXML(t *testing.T) {
	t.Parallel()
	gexf := func(body string) string {
		return `<?xml version="1.0"?><gexf version="1.3"><graph mode="dynamic">` + body + `</graph></gexf>`
	}
	graphML := func(body string) string { return `<graphml>` + body + `</graphml>` }
	const ab, year = `<edge source="a" target="b"/>`, "window=year"
	checkReadings(t, []reading{
		{name: "spells", text: fixture("networkx-spells.gexf"), options: year, want: "a~b / a~b b~c / b~c / a~b c~d"},
		{name: "spells as steps", text: gexf(`<edges><edge source="a" target="b" start="1" end="2"/><edge source="b" target="c" start="2" end="3"/></edges>`), options: "columns=source,target,step,end", want: "a~b / a~b b~c / b~c"},
		{name: "Gephi's timestamps", options: year, want: "a~b / b~c / a~b",
			text: gexf(`<edges><edge source="a" target="b"><spells><spell timestamp="2001.0"/><spell timestamp="2003.0"/></spells></edge><edge source="b" target="c" timestamps="&lt;[2002.0]&gt;"/></edges>`)},
		{name: "open ends", options: "window=day", want: "a~b / b~c",
			text: gexf(`<edges><edge source="a" target="b" start="2024-01-01" endopen="2024-01-02"/><edge source="b" target="c" intervals="&lt;[2024-01-02, Infinity]&gt;"/></edges>`)},
		{name: "an edge lasts as long as its nodes", options: year, want: "/ a~b /",
			text: gexf(`<nodes><node id="a" start="2001" end="2002"/><node id="b" start="2002" end="2003"/></nodes><edges>` + ab + `</edges>`)},
		{name: "weights that change", options: year + " weighted", want: "a~b:2 / a~b:5",
			text: gexf(`<edges><edge source="a" target="b"><attvalues><attvalue for="weight" value="5" start="2002" end="2002"/><attvalue for="weight" value="2" start="2001" end="2001"/></attvalues></edge></edges>`)},
		{name: "undirected edges in a directed network", text: gexf(`<edges>` + ab + `<edge source="b" target="c" type="directed"/></edges>`), options: "directed", want: "a>b b>a b>c"},
		{name: "labels", text: gexf(`<nodes><node id="a" label="Ann"/></nodes><edges>` + ab + `</edges>`), want: "a~b", note: "not by their labels"},
		{name: "igraph's names", want: "ann~bo", note: "names were used",
			text: graphML(`<key id="v" for="node" attr.name="name"/><graph><edge source="n0" target="n1"/><node id="n0"><data key="v">bo</data></node><node id="n1"><data key="v">ann</data></node></graph>`)},
		{name: "a default weight", options: "weighted", want: "a~b:4 b~c:2",
			text: graphML(`<key id="w" for="edge" attr.name="weight"><default>4</default></key><graph>` + ab + `<edge source="b" target="c"><data key="w">2</data></edge></graph>`)},
		{name: "a graph for each step", text: graphML(`<graph>` + ab + `</graph><graph><node id="g"><graph><edge source="b" target="c"/></graph></node></graph>`), want: "a~b / b~c"},
		{name: "Latin-1", text: "<?xml version='1.0' encoding='ISO-8859-1'?>" + graphML("<graph><edge source='\xe9' target='b'/></graph>"), want: "b~é"},
		{name: "a hyperedge", text: graphML("<graph>\n<hyperedge/></graph>"), refusal: says("line 2", "hyperedge")},
		{name: "entities", text: `<?xml version="1.0"?><!DOCTYPE graphml [<!ENTITY x "y">]>` + graphML(`<graph><edge source="&x;" target="b"/></graph>`), refusal: says("malformed")},
	})
	snapshot, _, _, err := ReadSnapshot(strings.NewReader(graphML(`<graph><node id="alone"/>`+ab+`</graph>`)), Options{})
	if err != nil || fmt.Sprint(snapshot.Nodes) != "[a alone b]" {
		t.Errorf("a node without edges: got %v, %v", snapshot, err)
	}
}
