package graphio

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"slices"

	"github.com/linkcast/linkcast/internal/fault"
	"github.com/linkcast/linkcast/internal/graphio/celltext"
	"github.com/linkcast/linkcast/internal/graphio/decode"
	"github.com/linkcast/linkcast/internal/graphio/dialect"
	"github.com/linkcast/linkcast/internal/graphio/roles"
	"github.com/linkcast/linkcast/internal/graphio/table"
	"github.com/linkcast/linkcast/internal/graphio/vocab"
)

// file reads one table into a log.
type file struct {
	*table.Table
	roles.Roles
	options *Options
	log     *log
	name    string // empty where there is only one file and it has no name
	ids     idTable
	rows    int
	units   int // the line of a row of units, or 0

	blockEnds []blockEnds

	endReader
	weightReader
	timeReader
}

// read adds the table's links to the log. The text is what it is read from.
func (f *file) read(text *decode.Text) (err error) {
	f.Bipartite = f.Bipartite || f.options.Bipartite
	f.Roles, err = roles.Assign(f.Table, f.log.choices, f.options)
	if err != nil {
		return err
	}
	f.prepareEnds()
	f.prepareWeights()
	f.prepareTimes()
	first := len(f.log.links)
	if err := cmp.Or(f.readRows(), f.checkActions()); err != nil {
		return err
	}
	text.Encoding, err = f.settleIDs(text.Encoding, f.log.links[first:])
	if err != nil {
		return err
	}
	f.report(text)
	return nil
}

func (f *file) readRows() error {
	f.units = f.unitsLine()
	bulk, hasBlocks := f.Reader.(table.BlockReader)
	for {
		if hasBlocks {
			if err := f.readBlocks(bulk.NextBlocks()); err != nil {
				return err
			}
		}
		fields, line, err := f.Next()
		if err == io.EOF { //nolint:errorlint // a wrapped EOF is a source that was cut short
			return nil
		}
		if err != nil {
			return err
		}
		if err := f.take(fields, link{noNode, noNode}, line); err != nil {
			return err
		}
	}
}

// take reads a row, unless it holds units or totals. Its ends may be known already.
func (f *file) take(fields [][]byte, known link, line int) error {
	if line == f.units || f.isTotals(fields, line) {
		return nil
	}
	if err := f.readRow(fields, known, line); err != nil {
		return fault.At(err, "line %d", line)
	}
	return nil
}

// unitsLine returns the line of a row of units below the header, in which the ends have none, or else 0.
func (f *file) unitsLine() int {
	isUnits := func(r table.Row) bool { return table.IsUnit(r.Cell(f.Source)) && table.IsUnit(r.Cell(f.Target)) }
	if f.HeaderLine == 0 || len(f.Sample) < 2 || !isUnits(f.Sample[0]) || slices.ContainsFunc(f.Sample[1:], isUnits) || f.Sample[1:].Mentions(f.Sample[0]) {
		return 0
	}
	f.Note("line %d was taken for a row of units and skipped", f.Sample[0].Line)
	return f.Sample[0].Line
}

// isTotals reports whether a row only sums up the others.
func (f *file) isTotals(fields [][]byte, number int) bool {
	if len(fields[0]) == 0 || celltext.IsDigit(fields[0][0]) || f.ASLinks {
		return false
	}
	hasEnds := len(fields) > max(f.Source, f.Target) && len(fields[f.Source]) > 0 && len(fields[f.Target]) > 0
	if hasEnds && len(f.Profiles) > 0 && f.Profiles[0].Kind == table.Text || vocab.Total.Rank(string(fields[0])) != vocab.Exact {
		return false
	}
	f.Note("line %d was taken for a row of totals and skipped", number)
	return true
}

func (f *file) readRow(fields [][]byte, known link, line int) error {
	if f.Width > 0 && len(fields) > f.Width {
		return fault.New(fault.Malformed, "malformed_row", "%.80q has %d fields where the table has %d; quote values that hold a %s, or give %s to ignore the rest",
			f.shown(fields), len(fields), f.Width, dialect.SeparatorName(f.Separator), f.options.With("columns", f.Spell()))
	}
	if f.options.SkipIncomplete && f.lacksTime(fields) {
		f.timeless.Add(line)
		return nil
	}
	if err := f.readEnds(fields, known, line); err != nil {
		return err
	}
	weight, err := f.readWeight(fields, line)
	if err != nil {
		return err
	}
	if err := f.readWhen(fields, line); err != nil {
		return err
	}
	f.rows++
	if len(f.sources) == 1 && len(f.targets) == 1 && len(f.moments) == 1 && weight > 0 {
		return f.add(link{f.sources[0], f.targets[0]}, weight, f.moments[0], line)
	}
	return f.addAll(weight, line)
}

// addAll adds the link from each of the row's sources to each of its targets, at each of its moments.
// Where the row makes no link, its nodes are still present.
func (f *file) addAll(weight float64, line int) error {
	sources, targets, moments := len(f.sources), len(f.targets), len(f.moments)
	if product := sources * targets * moments; product > 2*(sources+targets+moments) {
		if product > maxLinksInRow {
			return fault.New(fault.TooLarge, "too_many_edges", "the lists of this row make %d links, and the limit is %d; divide it into several rows", product, maxLinksInRow)
		}
		if err := f.log.decoder.Charge(int64(product) * shortestRow); err != nil {
			return err
		}
	}
	f.pairs = f.pairs[:0]
	if weight > 0 && sources > 0 && targets > 0 {
		for _, source := range f.sources {
			for _, target := range f.targets {
				f.pairs = append(f.pairs, link{source, target})
			}
		}
	} else {
		for _, source := range f.sources {
			f.pairs = append(f.pairs, link{source, noNode})
		}
		for _, target := range f.targets {
			f.pairs = append(f.pairs, link{noNode, target})
		}
	}
	for _, pair := range f.pairs {
		for _, m := range f.moments {
			if (m.mark == added || m.mark == removed) && min(pair.source, pair.target) == noNode {
				m.mark = event
			}
			if err := f.add(pair, weight, m, line); err != nil {
				return err
			}
		}
	}
	return nil
}

func (f *file) add(pair link, weight float64, m moment, line int) error {
	if f.whenColumn != roles.None {
		if err := f.addTime(m, line); err != nil {
			return err
		}
	}
	return f.log.add(pair, weight, m.mark)
}

// cellAt returns a cell, which is empty if the row ends before it.
func cellAt(fields [][]byte, column int) []byte {
	if column < len(fields) {
		return fields[column]
	}
	return nil
}

// incomplete refuses a row that lacks a cell.
func (f *file) incomplete(fields [][]byte, column int) error {
	o, place := f.options, "column "+f.Label(column)
	if f.Separator != "" {
		place += ", separated by " + dialect.SeparatorName(f.Separator)
	}
	remedy := "complete the row, or pass over such rows with " + o.With("skip_incomplete", "true")
	if separator, ok := dialect.LikelySeparator(f.Sample); ok {
		remedy = "give " + o.With("separator", separator)
	} else if f.Sample.All(func(r table.Row) bool { return r.Cell(column) == "" }) {
		remedy = fmt.Sprintf("no row has one, so see %s, %s and %s", o.Name("columns"), o.Name("separator"), o.Name("skip_lines"))
	}
	return fault.New(fault.Malformed, "malformed_row", "%.80q has no %s (%s); %s", f.shown(fields), f.Of(column), place, remedy)
}

func (f *file) shown(fields [][]byte) string {
	return celltext.AsUTF8(string(bytes.Join(table.TrimRow(fields), []byte(cmp.Or(f.Separator, ",")))))
}
