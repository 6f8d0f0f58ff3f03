package graphio

import (
	"errors"
	"maps"

	"github.com/linkcast/linkcast/internal/fault"
	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/graphio/celltext"
	"github.com/linkcast/linkcast/internal/graphio/roles"
	"github.com/linkcast/linkcast/internal/graphio/table"
	"github.com/linkcast/linkcast/internal/phrase"
)

// weightReader reads the weight of a row. Where weights are not read, it watches the column that holds them.
type weightReader struct {
	decimalMarks celltext.Marks
	nothing      table.Tally // rows whose weight is 0 or missing
	signed       bool        // the watched column has a negative number
}

func (f *file) prepareWeights() {
	if f.Weight == roles.None {
		return
	}
	f.decimalMarks = celltext.MarksOf(maps.Keys(f.Profile(f.Weight).Values))
	if f.decimalMarks == celltext.UnknownMarks && f.Separator == "," {
		f.decimalMarks = celltext.DecimalPoint
	}
}

// readWeight returns the row's weight, which is 1 if it has none and 0 if the row is no link.
func (f *file) readWeight(fields [][]byte, line int) (float64, error) {
	column := max(f.Weight, f.Amount)
	if column == roles.None || column >= len(fields) {
		return 1, nil
	}
	cell := fields[column]
	if celltext.IsNothing(cell) {
		if f.Action != roles.None && f.change(cellAt(fields, f.Action)) == roles.Removal {
			return 1, nil // a removal needs no weight
		}
		f.nothing.Add(line)
		if f.Weight != roles.None {
			return 0, nil
		}
	}
	if f.Weight == roles.None || !f.options.Kind.Weighted {
		f.signed = f.signed || len(cell) > 1 && cell[0] == '-'
		return 1, nil
	}
	weight, ok := celltext.Amount(cell, f.decimalMarks)
	if !ok {
		return 0, fault.New(fault.Invalid, "invalid_weight", "the weight %.40q is no number, or can be read two ways; write it as in 1234.5, or count rows instead with %s", celltext.AsUTF8(string(cell)), f.countingRows())
	}
	if err := graph.CheckWeight(weight); err != nil {
		refusal, _ := errors.AsType[*fault.Error](err)
		return 0, fault.New(refusal.Kind, refusal.Code, "%s; to weigh a link by the count of its rows, give %s", refusal.Detail, f.countingRows())
	}
	return weight, nil
}

// countingRows spells the option under which no column is taken for the weight.
func (f *file) countingRows() string {
	return f.options.With("columns", f.Without(roles.Weight).SpellThrough(min(f.ColumnCount(), table.MaxProfiled)-1))
}

func (f *file) noteWeights() {
	rows := phrase.Have(f.nothing.Count, "row")
	switch {
	case f.nothing.Count > 0 && f.Weight != roles.None:
		f.Note("%s 0 or no value in column %s, from line %d, and made no link; their nodes stay present", rows, f.Label(f.Weight), f.nothing.First)
	case f.nothing.Count > 0 && f.nothing.Count < f.rows && (!f.signed || f.Headings != nil):
		f.Note("%s 0 or no value in column %s, from line %d, and still counted as links; if they mean no link, give %s",
			rows, f.Label(f.Amount), f.nothing.First, f.options.With("skip_zero", "true"))
	}
}
