package graphio

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/korean"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/linkcast/linkcast/internal/graphio/decode"
)

func encoded(tb testing.TB, e encoding.Encoding, text string) string {
	tb.Helper()
	data, err := e.NewEncoder().String(text)
	if err != nil {
		tb.Fatal(err)
	}
	return data
}

func gzipped(text string) string {
	var b bytes.Buffer
	w := gzip.NewWriter(&b)
	_, _ = io.WriteString(w, text)
	_ = w.Close()
	return b.String()
}

func TestEncodingsAreReadOrRefusedByName(t *testing.T) {
	t.Parallel()
	const text, want = "from,to\r\nJosé,b\r\n", "José~b"
	unknown := says("line 1", "not UTF-8", "--encoding")
	checkReadings(t, []reading{
		{name: "UTF-16 big-endian", text: encoded(t, unicode.UTF16(unicode.BigEndian, unicode.UseBOM), text), want: want},
		{name: "UTF-16 without a mark", text: encoded(t, unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), text), want: want},
		{name: "UTF-32", text: encoded(t, utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), text), want: want},
		{name: "Windows-1252", text: encoded(t, charmap.Windows1252, "Absender;Empfänger\nGröße;O’Neil\n"), want: "Größe~O’Neil", note: "windows-1252"},
		{name: "an accent far down", text: strings.Repeat("a,b\n", 30000) + "Jos\xe9,b\n", want: "José~b a~b"},
		{name: "a bad byte in a dropped column", text: "José,b,\xe9\xe9\xe9\n", want: want},
		{name: "a named code page", text: encoded(t, charmap.Windows1251, "Иван,Пётр\n"), options: "encoding=cp1251", want: "Иван~Пётр"},
		{name: "a bar inside a Japanese letter", text: encoded(t, japanese.ShiftJIS, "ポチ|表\n"), options: "encoding=cp932", want: "ポチ~表"},
		{name: "a mark beats the option", text: decode.ByteOrderMark + text, options: "encoding=cp1251", want: want},
		{name: "Cyrillic", text: encoded(t, charmap.Windows1251, "Иван,Пётр\n"), refusal: says("line 1", "not UTF-8", "--encoding windows-1251")},
		{name: "Polish", text: encoded(t, charmap.Windows1250, "Wrocław,b\n"), refusal: says("line 1", "not UTF-8", "--encoding windows-1250")},
		{name: "Japanese", text: encoded(t, japanese.ShiftJIS, "東京,大阪\n"), refusal: says("line 1", "not UTF-8", "--encoding shift_jis")},
		{name: "Chinese", text: encoded(t, simplifiedchinese.GBK, "北京,上海\n"), refusal: says("line 1", "not UTF-8", "--encoding gbk")},
		{name: "Korean", text: encoded(t, korean.EUCKR, "서울,부산\n"), refusal: says("line 1", "not UTF-8", "--encoding euc-kr")},
		{name: "two encodings", text: "Jos\xe9,José\n", refusal: unknown},
		{name: "an unknown name", text: text, options: "encoding=klingon", refusal: says("--encoding", "klingon")},
	})
}

func TestCompressionIsUndoneAndDamageRefused(t *testing.T) {
	t.Parallel()
	long := gzipped(repeated(50000, func(i int) string { return fmt.Sprint(i, i*7919%10007) }))
	encoder, err := zstd.NewWriter(nil)
	if err != nil {
		t.Fatal(err)
	}
	damaged := says("gzip", "cut short or damaged")
	checkReadings(t, []reading{
		{name: "gzip", text: gzipped("a b\n"), want: "a~b"},
		{name: "gzip twice", text: gzipped(gzipped("a b\n")), want: "a~b"},
		{name: "joined gzip", text: gzipped("a b\n") + gzipped("b c\n"), want: "a~b b~c"},
		{name: "bzip2", text: "\x42\x5a\x68\x39\x31\x41\x59\x26\x53\x59\x0a\xe4\xec\xc4\x00\x00\x01\x51\x00\x00\x10\x40\x00\x30\x00\x20\x00\x21\x9a\x68\x33\x4d\x17\x3c\x5d\xc9\x14\xe1\x42\x40\x2b\x93\xb3\x10", want: "a~b"},
		{name: "zstd", text: string(encoder.EncodeAll([]byte("a b\n"), nil)), want: "a~b"},
		{name: "cut in the middle", text: long[:len(long)/2], refusal: damaged},
		{name: "cut before the checksum", text: long[:len(long)-8], refusal: damaged},
		{name: "cut in the header", text: long[:4], refusal: damaged},
		{name: "a wrong checksum", text: long[:len(long)-8] + "12345678", refusal: damaged},
	})
	whole := gzipped("a b\nb c\n")
	for size := 2; size < len(whole); size++ {
		_, err := readText(t, whole[:size], "")
		wantRefusal(t, err, damaged...)
	}
}

func TestOtherFormatsAreRefusedByName(t *testing.T) {
	t.Parallel()
	checkReadings(t, []reading{
		{name: "an error page", text: "<!DOCTYPE html>\n<html>", refusal: says("HTML")},
		{name: "other XML", text: "<?xml version=\"1.0\"?>\n<Error/>", refusal: says("neither GraphML nor GEXF")},
		{name: "GML", text: "Creator \"x\"\ngraph\n[\n node [ id 1 ]", refusal: says("GML")},
		{name: "Pajek", text: "*Vertices 2\n1 \"a\"\n", refusal: says("Pajek")},
		{name: "Graphviz", text: "digraph G {\n a -> b\n}", refusal: says("Graphviz")},
		{name: "coordinates", text: mercatorSample, refusal: says("Mercator")},
		{name: "noise", text: strings.Repeat("\x01\x02 \x03\x9f\n", 20), refusal: says("binary")},
	})
}

// endless yields a text for ever.
type endless string

func (e endless) Read(p []byte) (int, error) {
	return copy(p, strings.Repeat(string(e), len(p)/len(e))), nil
}

func TestTheByteLimitCountsAfterDecompression(t *testing.T) {
	t.Parallel()
	text := strings.Repeat("a b\n", 1<<16)
	for name, r := range map[string]io.Reader{"gzip": strings.NewReader(gzipped(text)), "rows": endless("a b\n"), "comments": endless("# c\n")} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			_, _, _, err := ReadSnapshot(r, Options{MaxBytes: int64(len(text) - 1)})
			wantRefusal(t, err, "limit")
		})
	}
	if _, _, _, err := ReadSnapshot(strings.NewReader(text), Options{MaxBytes: int64(len(text))}); err != nil {
		t.Errorf("a file at the limit: %v", err)
	}
}

func TestAReadersFailureIsPassedOn(t *testing.T) {
	t.Parallel()
	long := strings.Repeat("alpha beta\n", 20000)
	for _, cause := range []error{errors.New("connection lost"), io.ErrUnexpectedEOF} {
		for _, opening := range []string{"", "a b\nc", long + "c", gzipped(long)[:100]} {
			_, _, _, err := ReadSnapshot(io.MultiReader(strings.NewReader(opening), iotest.ErrReader(cause)), Options{})
			if !errors.Is(err, cause) {
				t.Errorf("after %d bytes: got %v, want %v", len(opening), err, cause)
			}
		}
	}
}
