package roles

import (
	"cmp"
	"iter"
	"maps"
	"slices"

	"github.com/linkcast/linkcast/internal/graphio/option"
	"github.com/linkcast/linkcast/internal/graphio/table"
	"github.com/linkcast/linkcast/internal/graphio/vocab"
	"github.com/linkcast/linkcast/internal/phrase"
)

// assigner gives the columns of one table their roles.
type assigner struct {
	*table.Table
	Roles
	Sample  table.Rows // the table's, less rows of units and totals
	choices Choices
	options *option.Options
}

// Assign gives a table's columns their roles. It refuses a table that can be read two ways.
func Assign(t *table.Table, choices Choices, o *option.Options) (Roles, error) {
	f := &assigner{Table: t, Sample: t.Sample, choices: choices, options: o}
	before, wasRead := f.legacyRoles()
	if !o.Legacy && t.HeaderLine > 0 && len(t.Sample) > 2 {
		f.leaveOutSummaries()
	}
	err := f.assign()
	if wasRead && f.decisive(o) != before.decisive(o) {
		t.Corrected = true
	}
	return f.Roles, err
}

// legacyRoles returns the roles under Options.Legacy, or false if those are in force already or refuse the table.
func (f *assigner) legacyRoles() (Roles, bool) {
	if f.options.Legacy {
		return Roles{}, false
	}
	o, t := *f.options, *f.Table
	o.Legacy, t.Notes = true, nil
	before, err := Assign(&t, f.choices, &o)
	return before, err == nil
}

// decisive spells the roles that decide the steps. An action does only once a row removes something.
func (r *Roles) decisive(o *option.Options) string {
	used := r.Without(Action)
	if o.Window == "" {
		used = used.WithStep(r.Step)
	}
	if o.Window == "" && r.Step == None {
		used.End = None
	}
	return used.Spell()
}

// leaveOutSummaries keeps a first row of units and a last one of totals from deciding what the columns hold.
func (f *assigner) leaveOutSummaries() {
	first, last := f.Sample[0], f.Sample[len(f.Sample)-1]
	isBare := func(cell string) bool { return cell == "" || cell == "-" }
	if slices.ContainsFunc(first.Cells, isBare) && !slices.ContainsFunc(first.Cells, func(cell string) bool { return table.KindOf(cell) > table.Text }) &&
		table.IsUnit(first.Cell(0)) == table.IsUnit(first.Cell(1)) && !f.Sample[1:].Mentions(first) {
		f.Sample = f.Sample[1:]
	}
	if vocab.Total.Rank(last.Cell(0)) == vocab.Exact && (slices.Contains(last.Cells, "") || f.Profile(0).Valued) {
		f.Sample = f.Sample[:len(f.Sample)-1]
	}
	if len(f.Sample) < len(f.Table.Sample) {
		for column, p := range f.Sample.Profiles() {
			p.Values = f.Profiles[column].Values // the ends are still told by all the values
			f.Profiles[column] = p
		}
	}
}

func (f *assigner) assign() (err error) {
	f.Roles = Ends(0, 1)
	switch {
	case f.options.Columns != "":
		err = f.chosenRoles()
	case len(f.Sample) == 0:
		return nil
	case f.ASLinks:
		f.Source, f.Target = 1, 2
		f.Note("read as CAIDA AS links: direct (D) and indirect (I) links are both edges")
	case f.Headings != nil:
		err = f.rolesByHeading()
	default:
		err = f.rolesByContent()
	}
	if err != nil || len(f.Sample) == 0 {
		return err
	}
	if f.options.Columns == "" && !f.options.Legacy {
		f.takeCopies()
		f.takeAction()
		err = f.checkEnds()
	}
	if err == nil && f.options.Window != "" && f.Time == None {
		return f.noTimeColumn()
	}
	return cmp.Or(err, f.takeWeight())
}

// hint spells the option that gives some roles, with the weight that the options ask for.
func (f *assigner) hint(r Roles) string {
	trial := &assigner{Table: f.Table, Sample: f.Sample, Roles: r, options: f.options}
	if candidates := trial.weightCandidates(); f.options.ReadsWeights() && r.Weight == None && len(candidates) > 0 {
		r.Weight = candidates[0]
	}
	return f.options.With("columns", r.Spell())
}

// headed returns the free columns whose headings are among some words.
func (f *assigner) headed(words vocab.Set) []int {
	return f.freeColumns(func(c int) bool { return words.Rank(f.Heading(c)) == vocab.Exact })
}

// values yields a column's cells in the sample.
func (f *assigner) values(column int) iter.Seq[string] { return maps.Keys(f.Profile(column).Values) }

// everyValue reports whether all the filled cells of a column in the sample pass a test.
func (f *assigner) everyValue(column int, test func(cell string) bool) bool {
	for cell := range f.values(column) {
		if !test(cell) {
			return false
		}
	}
	return true
}

// freeColumns returns the columns that have values and no role yet, and pass a test.
func (f *assigner) freeColumns(test func(column int) bool) []int {
	return slices.DeleteFunc(vocab.Columns(len(f.Profiles)), func(column int) bool {
		return f.Profiles[column].Kind == table.Empty || f.Of(column) != Ignored || !test(column)
	})
}

func (f *assigner) describeColumns(columns []int) string {
	labels := make([]string, len(columns))
	for i, column := range columns {
		labels[i] = phrase.Column(column, f.Heading(column))
		if f.Headings == nil && len(f.Sample) > 0 {
			labels[i] = phrase.Column(column, f.Sample[0].Cell(column))
		}
	}
	if len(columns) == 1 {
		return "column " + labels[0]
	}
	return "columns " + phrase.List(labels)
}
