package graphio

import (
	"github.com/linkcast/linkcast/internal/fault"
	"github.com/linkcast/linkcast/internal/graphio/celltext"
	"github.com/linkcast/linkcast/internal/graphio/roles"
	"github.com/linkcast/linkcast/internal/graphio/table"
)

// change reads a cell of the action column.
func (f *file) change(cell []byte) roles.Change {
	change, seen := f.changes[string(cell)]
	if !seen {
		change = roles.ChangeOf(celltext.Tidy(celltext.AsUTF8(string(cell))))
		if len(f.changes) < table.SampleRows {
			f.changes[string(cell)] = change
		}
	}
	return change
}

func (f *file) readAction(cell []byte, line int) mark {
	switch f.change(cell) {
	case roles.Removal:
		f.removals++
		f.log.removals++
		return removed
	case roles.UnknownChange:
		if f.unknownChanges.Count == 0 {
			f.unknownChange = celltext.AsUTF8(string(cell))
		}
		f.unknownChanges.Add(line)
	}
	return added
}

// checkActions refuses an action that is neither an addition nor a removal. A column that
// was only guessed to hold actions may have such values, if it turned out to remove nothing.
func (f *file) checkActions() error {
	if f.unknownChanges.Count == 0 || f.removals == 0 && f.options.Columns == "" {
		return nil
	}
	return fault.New(fault.Invalid, "invalid_action", "line %d: the action %.40q is neither an addition, such as add or +, nor a removal, such as remove or -; correct it, or take every row for a link with %s",
		f.unknownChanges.First, f.unknownChange, f.asEvents())
}

func (f *file) asEvents() string {
	return f.options.With("columns", f.Without(roles.Action).SpellThrough(f.Action))
}

func (f *file) noteActions() {
	switch {
	case f.Action == roles.None && f.Dynamic:
		f.Note("this KONECT file marks removals with -1, but every row was taken for a link")
	case f.Action == roles.None || f.options.Columns != "":
	case f.removals > 0:
		f.Correct("column %s adds and removes links, so a step has those that stand at its end; to take every row for a link, give %s", f.Label(f.Action), f.asEvents())
	case f.log.removals == 0 && !f.log.named:
		if f.unknownChanges.Count == 0 && f.whenColumn != roles.None && !f.options.Cumulative {
			f.Note("column %s only adds links, and each was taken for an event; if links stay once added, give %s", f.Label(f.Action), f.options.With("cumulative", "true"))
		}
		f.Action = roles.None
	}
}
