package table

import (
	"math"
	"regexp"
	"slices"

	"github.com/linkcast/linkcast/internal/graphio/celltext"
	"github.com/linkcast/linkcast/internal/graphio/dates"
)

// Kind is what a cell looks like.
type Kind int

// The kinds. Those after Text are values.
const (
	Empty Kind = iota
	Text
	Number
	Date
	Clock
)

var clockPattern = regexp.MustCompile(`^\d\d?:\d\d(:\d\d([.,]\d+)?)? ?([AaPp][Mm]|Z|[+-]\d\d:?\d\d)?$`)

// KindOf returns what a cell looks like.
func KindOf(cell string) Kind {
	if cell == "" {
		return Empty
	}
	if _, ok := celltext.Number([]byte(cell)); ok {
		return Number
	}
	if _, ok := dates.Parse([]byte(cell)); ok {
		return Date
	}
	if clockPattern.MatchString(cell) {
		return Clock
	}
	return Text
}

// Profile describes a column of the sample.
type Profile struct {
	Kind      Kind    // of nine in ten of its filled cells, else Text
	Valued    bool    // three in four of its filled cells are numbers, dates or clocks
	Fractions bool    // some are numbers that are not whole
	Numeric   bool    // two in three of its filled cells are numbers, so a few bad ones do not hide what it is
	whole     bool    // and none of those has a fraction
	Least     float64 // of its numbers
	Unique    bool    // no value comes twice
	Largest   float64 // of its numbers
	Values    map[string]bool
	Rising    bool // numbers that never fall, and are not all the same
	Counter   bool // numbers that rise by one
	Epoch     bool // mostly numbers that are plausible as Unix times
}

// Profiles describes the first MaxProfiled columns.
func (all Rows) Profiles() []Profile {
	width := 0
	for _, r := range all {
		width = max(width, len(r.Cells))
	}
	profiles := make([]Profile, min(width, MaxProfiled))
	for column := range profiles {
		profiles[column] = all.Profile(column)
	}
	return profiles
}

// Profile describes a column.
func (all Rows) Profile(column int) Profile {
	p := Profile{Values: map[string]bool{}}
	var kinds [Clock + 1]int
	var numbers []float64
	for _, r := range all {
		cell := r.Cell(column)
		k := KindOf(cell)
		kinds[k]++
		if k != Empty {
			p.Values[cell] = true
		}
		if k == Number {
			x, _ := celltext.Number([]byte(cell))
			numbers = append(numbers, x)
		}
	}
	filled := len(all) - kinds[Empty]
	if filled == 0 {
		return p
	}
	p.Unique = len(p.Values) == filled
	p.Kind, p.Valued = Text, 4*kinds[Text] <= filled
	for k := Number; k <= Clock; k++ {
		if 10*kinds[k] >= 9*filled {
			p.Kind = k
		}
	}
	p.Numeric = 3*len(numbers) >= 2*filled
	if p.Numeric {
		p.Least, p.Largest = slices.Min(numbers), slices.Max(numbers)
		p.whole = !slices.ContainsFunc(numbers, func(x float64) bool { return x != math.Trunc(x) })
	}
	if p.Kind == Number {
		p.Fractions = !p.whole
		p.Rising = slices.IsSorted(numbers) && len(p.Values) > 1
		p.Counter = p.Rising && len(p.Values) == len(all) && numbers[len(numbers)-1]-numbers[0] == float64(len(all)-1)
		p.Epoch = 10*len(slices.DeleteFunc(numbers, func(x float64) bool { return !dates.IsEpoch(x) })) >= 9*filled
	}
	return p
}

// TimeLike reports whether the values alone show that the column holds times.
func (p Profile) TimeLike() bool { return p.Kind == Date || p.Epoch }

// Overlap is the share of two columns' values that they have in common. The two ends of edges have many.
func (p Profile) Overlap(other Profile) float64 {
	common := 0
	for value := range p.Values {
		if other.Values[value] {
			common++
		}
	}
	return float64(common) / float64(max(1, len(p.Values)+len(other.Values)-common))
}

// Whole reports whether the column holds whole numbers.
func (p Profile) Whole() bool { return p.whole }

// Years reports whether all the column's numbers may be years.
func (p Profile) Years() bool { return p.Whole() && dates.IsYear(p.Least) && dates.IsYear(p.Largest) }
