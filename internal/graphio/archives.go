package graphio

import (
	"bytes"
	"io"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/linkcast/linkcast/internal/graphio/archive"
	"github.com/linkcast/linkcast/internal/graphio/decode"
	"github.com/linkcast/linkcast/internal/graphio/xlsx"
	"github.com/linkcast/linkcast/internal/phrase"
)

var archiveName = regexp.MustCompile(`(?i)\.(zip|tar|tgz|tbz2?|txz|tzst)(\.\w+)?$`)

// listFiles returns the files of edges in order, with those within each archive in its place. A source that comes
// alone is known by its content. Among several only those named like archives are looked
// into, since that takes a second decompression of each one's start.
func (l *log) listFiles(sources []Source) (_ []edgeFile, err error) {
	var files []Source
	for _, source := range sources {
		within := []Source{source}
		if len(sources) == 1 || archiveName.MatchString(source.Name) {
			within, err = l.unpackArchive(source)
		}
		if err != nil {
			return nil, inFile(source.Name, err)
		}
		files = append(files, within...)
	}
	return pairSources(files)
}

// partName matches the files into which Spark, Dask, Arrow and DuckDB divide one table.
var partName = regexp.MustCompile(`^(part[-.]\d|data_\d+\.parquet)`)

func (l *log) noteParts(files []edgeFile) {
	if l.reading.StepsFrom == FromFiles && len(files) > 1 && partName.MatchString(path.Base(files[0].Name)) {
		l.reading.note("the files are named like the parts of one table, but each was read as a step; if their rows have times, give %s", l.options.Name("window"))
	}
}

// unpackArchive returns an archive's files, or for any other source one that reads the same.
func (l *log) unpackArchive(source Source) ([]Source, error) {
	file, err := source.Open()
	if err != nil {
		return nil, err
	}
	l.decoder.AtRelease(file)
	defer l.decoder.Keep()
	head, content := Peek(file)
	format := decode.FormatOf(head)
	if format != decode.Zip && format != decode.Tar {
		return []Source{ReaderSource(source.Name, content)}, nil
	}
	text, err := l.decoder.Unpack(content)
	if err != nil {
		return nil, err
	}
	whole, err := l.decoder.Whole(text)
	if err != nil {
		return nil, err
	}
	list := archive.Tar
	if format == decode.Zip {
		list = archive.Zip
	}
	members, err := list(whole)
	if err != nil {
		return nil, err
	}
	if format == decode.Zip && xlsx.IsSpreadsheet(members) {
		return []Source{ReaderSource(source.Name, whole)}, nil
	}
	members = l.dataMembers(members)
	files := make([]Source, len(members))
	for i, m := range members {
		files[i] = Source{Name: path.Join(source.Name, m.Name), Open: func() (io.ReadCloser, error) {
			r, err := m.Open()
			return keepOpen(r), err
		}}
	}
	return files, l.decoder.Expect(archive.TotalSize(members))
}

// dataMembers leaves out what a folder's reader would, at any depth, and the copies of attributes that macOS adds.
func (l *log) dataMembers(members []archive.Member) []archive.Member {
	var skipped []string
	members = slices.DeleteFunc(members, func(m archive.Member) bool {
		hidden := strings.Contains("/"+m.Name, "/.") || strings.Contains("/"+m.Name, "/__MACOSX/")
		if !hidden && isNonData(path.Base(m.Name)) {
			skipped = append(skipped, strconv.Quote(m.Name))
			return true
		}
		return hidden
	})
	if len(skipped) > 0 {
		l.reading.note("passed over in the archive: %s", phrase.List(skipped))
	}
	return members
}

// Peek returns the first bytes of a file, without its compression, and a reader of the whole
// file as it is. It passes over any error, which whoever reads the file meets again.
func Peek(file io.Reader) (head []byte, whole io.Reader) {
	var seen bytes.Buffer
	failure := &decode.Pieces{Source: file}
	start, whole := io.TeeReader(failure, &seen), io.MultiReader(&seen, afterFailure{failure, file})
	if content, ok := decode.InPlace(file); ok {
		start, whole = io.NewSectionReader(content, 0, content.Size()), content
	}
	return decode.Head(start), whole
}

// afterFailure repeats the error that a look at a file's start met, or else reads on.
type afterFailure struct {
	look *decode.Pieces
	rest io.Reader
}

func (a afterFailure) Read(p []byte) (int, error) {
	if a.look.Err != nil {
		return 0, a.look.Err
	}
	return a.rest.Read(p)
}
