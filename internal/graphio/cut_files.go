package graphio

import (
	"io"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/linkcast/linkcast/internal/graphio/celltext"
	"github.com/linkcast/linkcast/internal/period"
)

// unsortableName matches a name with no number, with a month's name, or with a date that ends in its year.
var unsortableName = regexp.MustCompile(`(?i)^\D*$|(^|[^a-z])(feb|apr|aug|dec)|(^|\D)\d\d?[-._]\d{4}(\D*$)`)

func (l *log) cutByFile(files []edgeFile) ([]stepRows, error) {
	if len(files) > MaxSteps {
		return nil, tooManySteps("join some of the files")
	}
	label := func(f edgeFile) string {
		name := stem(f.Name)
		if len(files) > 1 && stem(files[0].Name) == stem(files[1].Name) { // as in week1/edges.txt
			name = filepath.Base(filepath.Dir(f.Name)) + "/" + name
		}
		return strings.Join(strings.FieldsFunc(celltext.AsUTF8(name), unicode.IsControl), " ")
	}
	if len(files) > 1 && slices.ContainsFunc(files, func(f edgeFile) bool { return unsortableName.MatchString(label(f)) }) {
		l.reading.note("the files were taken in the order of their names, which may not be that of time; number them, or date them year first")
	}
	steps, first := make([]stepRows, len(files)), 0
	var stepOf []int64
	for i, f := range files {
		steps[i] = stepRows{label: label(f), events: newLinkSet(l.ends[i]-first, l.options.Kind)}
		named := period.FromLabel(steps[i].label)
		steps[i].start, steps[i].end = named.Start, named.End
		for row := first; row < l.ends[i]; row++ {
			l.addEvent(&steps[i], row)
		}
		if l.marks != nil {
			stepOf = append(stepOf, slices.Repeat([]int64{int64(i)}, l.ends[i]-first)...)
		}
		first = l.ends[i]
		if f.embedding == nil {
			continue
		}
		l.reading.Files[i].Embedding = f.embedding.Name
		err := f.embedding.use(func(r io.Reader) (err error) {
			steps[i].embedding, err = l.readEmbedding(r)
			return err
		})
		if err != nil {
			return nil, err
		}
	}
	var order []int64
	if l.removals > 0 && l.times.Len() == len(l.links) {
		when, err := l.times.Settle(l.at)
		if err != nil {
			return nil, err
		}
		order = when.Micros
	}
	return steps, l.addSpells(steps, stepOf, order)
}
