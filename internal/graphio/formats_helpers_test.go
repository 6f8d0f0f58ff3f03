package graphio

import (
	"archive/tar"
	"archive/zip"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/parquet-go/parquet-go"
	"github.com/ulikunitz/xz"
	"github.com/xuri/excelize/v2"
)

func must[T any](value T, err error) T {
	succeed(err)
	return value
}

func succeed(err error) {
	if err != nil {
		panic(err)
	}
}

func fixture(name string) string {
	return string(must(os.ReadFile(filepath.Join("testdata", "formats", name))))
}

// zipped and tarred take names and contents by turns.
func zipped(files ...string) string {
	var b strings.Builder
	w := zip.NewWriter(&b)
	for file := range slices.Chunk(files, 2) {
		must(io.WriteString(must(w.Create(file[0])), file[1]))
	}
	succeed(w.Close())
	return b.String()
}

func tarred(files ...string) string {
	var b strings.Builder
	w := tar.NewWriter(&b)
	for file := range slices.Chunk(files, 2) {
		succeed(w.WriteHeader(&tar.Header{Name: file[0], Size: int64(len(file[1]))}))
		must(io.WriteString(w, file[1]))
	}
	succeed(w.Close())
	return b.String()
}

func xzed(text string) string {
	var b strings.Builder
	w := must(xz.WriterConfig{DictCap: 1 << 16}.NewWriter(&b))
	must(io.WriteString(w, text))
	succeed(w.Close())
	return b.String()
}

func parquetOf[T any](rows []T, options ...parquet.WriterOption) string {
	var b strings.Builder
	succeed(parquet.Write(&b, rows, options...))
	return b.String()
}

// workbook takes the rows of each sheet.
func workbook[T any](sheets map[string][][]T) string {
	f := excelize.NewFile()
	for name, rows := range sheets {
		must(f.NewSheet(name))
		for i, row := range rows {
			succeed(f.SetSheetRow(name, fmt.Sprint("A", i+1), &row))
		}
	}
	return must(f.WriteToBuffer()).String()
}

func flipped(file string, at int) string {
	return file[:at] + string([]byte{file[at] ^ 1}) + file[at+1:]
}
