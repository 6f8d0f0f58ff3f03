package roles

import (
	"slices"

	"github.com/linkcast/linkcast/internal/fault"
	"github.com/linkcast/linkcast/internal/graphio/table"
)

// rolesByContent assigns roles in a file without a header. The ends come
// first, unless the time does.
func (f *assigner) rolesByContent() error {
	if f.KONECT {
		if len(f.Profiles) >= 4 {
			f.Time = 3
		}
		return nil
	}
	f.Source, f.Target = None, None
	filled := f.freeColumns(func(int) bool { return true })
	if len(filled) < 3 || filled[0] == 1 && f.Separator != "|" { // an empty first column may be the sources
		f.Source, f.Target = 0, 1
		if len(filled) == 2 && (f.Separator == "|" || f.Separator == "\t" && f.Profiles[filled[0]].Kind == f.Profiles[filled[1]].Kind) {
			f.Source, f.Target = filled[0], filled[1]
		}
		return nil
	}
	if first, err := f.timeComesFirst(filled); first || err != nil {
		return err
	}
	f.Source, f.Target = filled[0], filled[1]
	if err := f.checkMiddleColumn(filled); err != nil {
		return err
	}
	candidates := f.freeColumns(func(c int) bool { return f.Profiles[c].TimeLike() })
	if len(candidates) == 0 && f.options.Window != "" {
		candidates = f.freeColumns(func(c int) bool { return f.Profiles[c].Kind == table.Number })
		rising := f.freeColumns(func(c int) bool { return f.Profiles[c].Rising })
		constant := f.freeColumns(func(c int) bool { return f.Profiles[c].Kind == table.Number && len(f.Profiles[c].Values) == 1 })
		if len(rising) == 1 && len(rising)+len(constant) == len(candidates) {
			candidates = rising // beside weights that are all the same
		}
	}
	if len(candidates) == 0 && !f.options.Legacy {
		candidates = f.freeColumns(func(c int) bool {
			p := f.Profiles[c]
			seconds := p.Rising && p.Largest >= firstPeriodNumber && len(f.Sample) >= table.EnoughRows
			return p.Kind == table.Clock || p.Years() || seconds
		})
	}
	err := f.takeTime(candidates)
	f.takeClock()
	return err
}

// timeComesFirst recognises "time source target", and assigns those roles.
func (f *assigner) timeComesFirst(filled []int) (bool, error) {
	first, second, third := f.Profiles[filled[0]], f.Profiles[filled[1]], f.Profiles[filled[2]]
	laterTime := slices.ContainsFunc(filled[1:], func(c int) bool { return f.Profiles[c].TimeLike() })
	shared := second.Overlap(third)
	apart := shared >= table.SharedEnds && 4*max(first.Overlap(second), first.Overlap(third)) < shared
	sure := first.Kind == table.Date && second.Kind != table.Date ||
		first.Epoch && !laterTime && (apart || f.options.Window != "") ||
		first.Kind == table.Number && second.Kind == table.Text && third.Kind == table.Text && (apart || f.options.Window != "" && !laterTime)
	loops := f.Sample.Count(func(r table.Row) bool { return r.Cell(filled[1]) == r.Cell(filled[2]) })
	likely := first.Rising && apart && !laterTime && 10*loops <= len(f.Sample) && (len(f.Sample) >= table.EnoughRows || first.Largest > 2*max(second.Largest, third.Largest))
	possible := first.Epoch && first.Rising && !laterTime ||
		first.Counter && len(f.Sample) >= table.EnoughRows && len(third.Values) > 10 && shared >= table.SharedEnds && shared > first.Overlap(second)
	if !sure && !likely && !possible {
		return false, nil
	}
	f.Time, f.Source, f.Target = filled[0], filled[1], filled[2]
	if second.Kind == table.Clock && len(filled) > 3 {
		f.Clock, f.Source, f.Target = filled[1], filled[2], filled[3]
	}
	if sure && !first.TimeLike() && (laterTime || f.options.Window == "") {
		f.Time = None // row numbers, perhaps
		return true, f.takeTime(f.freeColumns(func(c int) bool { return f.Profiles[c].TimeLike() }))
	}
	if sure || likely && f.options.Window != "" && len(f.Sample) >= table.EnoughRows && !third.Rising {
		return true, nil
	}
	return true, f.unclearFirstColumn(filled)
}

func (f *assigner) unclearFirstColumn(filled []int) error {
	usual := Ends(filled[0], filled[1])
	if later := f.freeColumns(func(c int) bool { return f.Profiles[c].TimeLike() }); len(later) > 0 {
		f.Time, usual.Time = later[0], later[0]
	} else if f.options.Window != "" {
		usual.Time = filled[2]
	}
	first, second := f.hint(usual), f.hint(f.Roles)
	if len(f.Sample) >= table.EnoughRows { // the order of so many rows is no chance
		first, second = second, first
	}
	return fault.New(fault.Invalid, "ambiguous_columns", "the first column may hold sources, or else times or row numbers; choose with %s or %s", first, second)
}

// checkMiddleColumn refuses "source relation target", as in SIF files, triples and "a -> b".
func (f *assigner) checkMiddleColumn(filled []int) error {
	first, second, third := f.Profiles[filled[0]], f.Profiles[filled[1]], f.Profiles[filled[2]]
	if len(second.Values) == 1 && slices.Contains([]string{"->", "--", "-", "<->", "=>", "→"}, f.Sample[0].Cell(filled[1])) {
		f.Target = filled[2]
		return nil
	}
	if slices.ContainsFunc(f.Sample, func(r table.Row) bool { return r.Cell(filled[2]) == "" }) {
		return nil
	}
	if second.Kind != table.Date && (first.Overlap(second) > 0 || first.Overlap(third) < table.SharedEnds || first.Kind == table.Number && second.Kind == table.Number) {
		return nil
	}
	other := f.Roles
	other.Target = filled[2]
	if second.Kind == table.Date {
		other.Time = filled[1]
	} else if later := f.freeColumns(func(c int) bool { return c != other.Target && f.Profiles[c].TimeLike() }); len(later) > 0 {
		f.Time, other.Time = later[0], later[0]
	}
	if second.Kind == table.Date || f.options.Window != "" && f.Time == None { // the middle column cannot be the target then
		return fault.New(fault.Invalid, "ambiguous_columns", "the target seems to be in %s; confirm that with %s", f.describeColumns(filled[2:3]), f.hint(other))
	}
	return fault.New(fault.Invalid, "ambiguous_columns", "the target may be in either of %s; choose with %s or %s",
		f.describeColumns(filled[1:3]), f.hint(other), f.hint(f.Roles))
}
