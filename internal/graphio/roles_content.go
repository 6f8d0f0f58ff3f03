package graphio

import "slices"

const (
	// sharedEnds is the overlap from which two columns look like the ends of edges.
	sharedEnds = 0.2
	// enoughRows is how many rows it takes before a column's order is more than chance.
	enoughRows = 20
)

// rolesByContent assigns roles in a file without a header. The ends come
// first, unless the time does.
func (f *file) rolesByContent() error {
	if f.konect {
		if len(f.profiles) >= 4 {
			f.time = 3
		}
		return nil
	}
	f.source, f.target = none, none
	filled := f.freeColumns(func(int) bool { return true })
	if len(filled) < 3 || filled[0] == 1 && f.separator != '|' { // an empty first column may be the sources
		f.source, f.target = 0, 1
		if len(filled) == 2 && (f.separator == '|' || f.separator == '\t' && f.profiles[filled[0]].kind == f.profiles[filled[1]].kind) {
			f.source, f.target = filled[0], filled[1]
		}
		return nil
	}
	if first, err := f.timeComesFirst(filled); first || err != nil {
		return err
	}
	f.source, f.target = filled[0], filled[1]
	if err := f.checkMiddleColumn(filled); err != nil {
		return err
	}
	candidates := f.freeColumns(func(c int) bool { return f.profiles[c].timeLike() })
	if len(candidates) == 0 && f.rules.Window != "" {
		candidates = f.freeColumns(func(c int) bool { return f.profiles[c].kind == kindNumber })
		rising := f.freeColumns(func(c int) bool { return f.profiles[c].rising })
		constant := f.freeColumns(func(c int) bool { return f.profiles[c].kind == kindNumber && len(f.profiles[c].values) == 1 })
		if len(rising) == 1 && len(rising)+len(constant) == len(candidates) {
			candidates = rising // beside weights that are all the same
		}
	}
	err := f.takeTime(candidates)
	f.takeClock()
	return err
}

// timeComesFirst recognises "time source target", and assigns those roles.
func (f *file) timeComesFirst(filled []int) (bool, error) {
	first, second, third := f.profiles[filled[0]], f.profiles[filled[1]], f.profiles[filled[2]]
	laterTime := slices.ContainsFunc(filled[1:], func(c int) bool { return f.profiles[c].timeLike() })
	shared := second.overlap(third)
	apart := shared >= sharedEnds && 4*max(first.overlap(second), first.overlap(third)) < shared
	sure := first.kind == kindDate && second.kind != kindDate ||
		first.epoch && !laterTime && (apart || f.rules.Window != "") ||
		first.kind == kindNumber && second.kind == kindText && third.kind == kindText && (apart || f.rules.Window != "" && !laterTime)
	loops := f.data.count(func(r row) bool { return r.cell(filled[1]) == r.cell(filled[2]) })
	likely := first.rising && apart && !laterTime && 10*loops <= len(f.data) && (len(f.data) >= enoughRows || first.largest > 2*max(second.largest, third.largest))
	possible := first.epoch && first.rising && !laterTime ||
		first.counter && len(f.data) >= enoughRows && len(third.values) > 10 && shared >= sharedEnds && shared > first.overlap(second)
	if !sure && !likely && !possible {
		return false, nil
	}
	f.time, f.source, f.target = filled[0], filled[1], filled[2]
	if second.kind == kindClock && len(filled) > 3 {
		f.clock, f.source, f.target = filled[1], filled[2], filled[3]
	}
	if sure && !first.timeLike() && (laterTime || f.rules.Window == "") {
		f.time = none // row numbers, perhaps
		return true, f.takeTime(f.freeColumns(func(c int) bool { return f.profiles[c].timeLike() }))
	}
	if sure || likely && f.rules.Window != "" && len(f.data) >= enoughRows && !third.rising {
		return true, nil
	}
	return true, f.unclearFirstColumn(filled)
}

func (f *file) unclearFirstColumn(filled []int) error {
	usual := roles{source: filled[0], target: filled[1], time: none, clock: none, step: none}
	if later := f.freeColumns(func(c int) bool { return f.profiles[c].timeLike() }); len(later) > 0 {
		f.time, usual.time = later[0], later[0]
	} else if f.rules.Window != "" {
		usual.time = filled[2]
	}
	return unclear("ambiguous_columns", "the first column may hold sources, or else times or row numbers; choose with %s or %s",
		f.rules.with("columns", usual.spell()), f.rules.with("columns", f.spell()))
}

// checkMiddleColumn refuses "source relation target", as in SIF files, triples and "a -> b".
func (f *file) checkMiddleColumn(filled []int) error {
	first, second, third := f.profiles[filled[0]], f.profiles[filled[1]], f.profiles[filled[2]]
	if len(second.values) == 1 && slices.Contains([]string{"->", "--", "-", "<->", "=>", "→"}, f.data[0].cell(filled[1])) {
		f.target = filled[2]
		return nil
	}
	if slices.ContainsFunc(f.data, func(r row) bool { return r.cell(filled[2]) == "" }) {
		return nil
	}
	if second.kind != kindDate && (first.overlap(second) > 0 || first.overlap(third) < sharedEnds || first.kind == kindNumber && second.kind == kindNumber) {
		return nil
	}
	other := f.roles
	other.target = filled[2]
	if second.kind == kindDate {
		other.time = filled[1]
	}
	return unclear("ambiguous_columns", "the target may be in either of %s; choose with %s or %s",
		f.describeColumns(filled[1:3]), f.rules.with("columns", f.spell()), f.rules.with("columns", other.spell()))
}
