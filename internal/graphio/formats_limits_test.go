package graphio

import (
	"bytes"
	"errors"
	"io"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/parquet-go/parquet-go"

	"github.com/linkcast/linkcast/internal/fault"
)

type pairRow struct {
	Source string `parquet:"source,dict"`
	Target string `parquet:"target,delta"`
}

// The test does not run in parallel, so that all that is allocated is its own. What
// a refusal allocates bounds its memory and, unlike a clock, its work on any machine.
func TestSmallFilesThatUnpackPastTheLimitAreRefusedCheaply(t *testing.T) {
	const limit, unpacked = 1 << 20, 24 << 20
	rows, long := strings.Repeat("a b\n", unpacked/4), strings.Repeat("x", 1000)
	book := func(part, content string) string { return zipped("xl/workbook.xml", "<workbook/>", part, content) }
	zstd, onePage := parquet.Compression(&parquet.Zstd), parquet.PageBufferSize(2*unpacked)
	honest := parquetOf(slices.Repeat([]pairRow{{"a", "b"}}, 100), parquet.DataPageVersion(1))
	for name, c := range map[string]struct{ file, says string }{
		"zip":                      {zipped("a.txt", rows), "larger than the limit"},
		"gzip in zip":              {zipped("a.txt.gz", gzipped(strings.Repeat("# comment\n", unpacked/10))), "larger than the limit"},
		"tar.gz":                   {gzipped(tarred("README", rows)), "larger than the limit"},
		"xlsx":                     {book("xl/worksheets/sheet1.xml", rows), "larger than the limit"},
		"xlsx of empty strings":    {book("xl/sharedStrings.xml", "<sst>"+strings.Repeat("<si/>", limit/6)+"</sst>"), "larger than the limit"},
		"xlsx of one long string":  {workbook(map[string][][]string{"x": slices.Repeat([][]string{{"a", "b", strings.Repeat(long, 30)}}, 1000)}), "larger than the limit"},
		"xlsx nested deeply":       {book("xl/styles.xml", strings.Repeat("<a>", limit/4)), "nested"},
		"Parquet of many rows":     {parquetOf(slices.Repeat([]pairRow{{"a", "b"}}, limit/3), zstd), "larger than the limit"},
		"Parquet of one long id":   {parquetOf(slices.Repeat([]pairRow{{long, "b"}}, unpacked/1000), zstd), "larger than the limit"},
		"Parquet of long prefixes": {parquetOf(slices.Repeat([]pairRow{{"a", long}}, unpacked/1000), zstd, onePage), "larger than the limit"},
		"Parquet with a false run": {strings.Replace(honest, "\x00\xc8\x01", "\x00\xfe\x7f", 1), "damaged"},
		"Parquet with false lists": {"PAR1\x15\x02\x19\xfc\xff\xff\xff\xff\x07\x09\x00\x00\x00PAR1", "damaged"},
		"xz with a 4 GiB window":   {strings.Replace(xzed("a b\n"), "\x21\x01\x08", "\x21\x01\x28", 1), "dictionary"},
		"XML nested deeply":        {gzipped("<graphml><graph>" + strings.Repeat("<node><graph>", unpacked/13)), "nested"},
		"XML of one long default":  {`<graphml><key id="k" attr.name="note"><default>` + long + `</default></key><graph><edge source="a" target="b"><data key="k"/></edge>` + strings.Repeat(`<edge source="a" target="b"/>`, unpacked/10000) + `</graph></graphml>`, "larger than the limit"},
		"JSON nested deeply":       {gzipped(strings.Repeat("[", unpacked)), "depth"},
	} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, err := ReadSeries([]Source{ReaderSource("", bytes.NewBufferString(c.file))}, Options{MaxBytes: limit})
		runtime.ReadMemStats(&after)
		if _, refusal := errors.AsType[*fault.Error](err); !refusal || !strings.Contains(err.Error(), c.says) {
			t.Errorf("%s: got %.300v", name, err)
		}
		if allocated := after.TotalAlloc - before.TotalAlloc; allocated > unpacked/2 {
			t.Errorf("%s: %d bytes were allocated", name, allocated)
		}
	}
}

func TestALongRecordOrTagIsRefusedWithoutALimitOnTheInput(t *testing.T) {
	t.Parallel()
	for _, opening := range []string{`{"links": "`, `<gexf a="`} {
		_, err := ReadSeries([]Source{ReaderSource("", io.MultiReader(strings.NewReader(opening), endless("x")))}, Options{})
		wantRefusal(t, err, "longer than the limit")
	}
}

// fuzzFormat wants any file to be read or refused. The seeds are the fixtures that match a pattern.
func fuzzFormat(f *testing.F, pattern string, seeds ...string) {
	for _, path := range must(filepath.Glob("testdata/formats/" + pattern)) {
		seeds = append(seeds, fixture(filepath.Base(path)))
	}
	for _, seed := range seeds {
		f.Add([]byte(seed), true)
	}
	f.Fuzz(func(t *testing.T, data []byte, inWindows bool) {
		o := Options{MaxBytes: 1 << 20}
		if inWindows {
			o.Window = "year"
		}
		series, err := ReadSeries([]Source{ReaderSource("", bytes.NewReader(data))}, o)
		if err != nil {
			wantRefusal(t, err)
			return
		}
		for step := range series.All() {
			checkCanonical(t, step.Snapshot)
		}
	})
}

func FuzzJSON(f *testing.F) {
	fuzzFormat(f, "*.json*", `{"from": {"id": 1}, "to": ["a", "b"]}`+"\n{}")
}

func FuzzGraphXML(f *testing.F) {
	fuzzFormat(f, "networkx*", `<gexf><graph><nodes><node id="a" intervals="[1,2);[4,5]"/></nodes><edges><edge source="a" target="b"/></edges></graph></gexf>`)
}

func FuzzParquet(f *testing.F) {
	fuzzFormat(f, "*.parquet", parquetOf([]pairRow{{"a", "bc"}, {"a", "bd"}}), parquetOf([]pairRow{{"a", "b"}}, parquet.DataPageVersion(1)))
}

func FuzzArchives(f *testing.F) {
	fuzzFormat(f, "*.xlsx", zipped("1.txt", "a b\n"), tarred("1.txt", "a b\n"), xzed("a b\n"))
}
