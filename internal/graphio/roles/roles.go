// Package roles decides what each column of a table is: by the user's choice, by its heading, or by its values.
package roles

import (
	"bytes"
	"slices"
	"strings"

	"github.com/linkcast/linkcast/internal/graphio/celltext"
)

// Role is what a column is taken for.
type Role string

// The roles. A table may have several targets, as a mail has To and Cc.
const (
	Source  Role = "source"
	Target  Role = "target"
	Time    Role = "time"
	Step    Role = "step"
	End     Role = "end"    // of an interval that the time or step opens
	Action  Role = "action" // whether the row adds the link or removes it
	Weight  Role = "weight"
	Ignored Role = "ignored"

	// These complete a time that has only the date, or only the year.
	Clock   Role = "clock"
	Quarter Role = "quarter"
	Month   Role = "month"
	Week    Role = "week"
	Day     Role = "day"
)

// None stands for a role that no column has.
const None = -1

// Roles says which column is what.
type Roles struct {
	Source, Target, Time, Step, End, Action, Weight int
	Clock, Quarter, Month, Week, Day                int
	MoreTargets                                     []int

	// Amount is the column that would be the Weight, if the options asked for one.
	Amount int
}

// Ends returns the roles of a table of which only the ends are read.
func Ends(source, target int) Roles {
	r := Roles{Amount: None}
	for _, slot := range r.slots() {
		*slot = None
	}
	r.Source, r.Target = source, target
	return r
}

func (r *Roles) slots() map[Role]*int {
	return map[Role]*int{
		Source: &r.Source, Target: &r.Target, Time: &r.Time, Step: &r.Step, End: &r.End, Action: &r.Action, Weight: &r.Weight,
		Clock: &r.Clock, Quarter: &r.Quarter, Month: &r.Month, Week: &r.Week, Day: &r.Day,
	}
}

// Of returns the role of a column.
func (r *Roles) Of(column int) Role {
	for role, slot := range r.slots() {
		if *slot == column {
			return role
		}
	}
	if slices.Contains(r.MoreTargets, column) {
		return Target
	}
	return Ignored
}

// Last returns the last column that has a role.
func (r *Roles) Last() int {
	last := slices.Max(append([]int{None}, r.MoreTargets...))
	for _, slot := range r.slots() {
		last = max(last, *slot)
	}
	return last
}

// Spell writes roles as a value of Options.Columns.
func (r *Roles) Spell() string { return r.SpellThrough(None) }

// SpellThrough is Spell, and skips by name any columns up to last, so that none is inferred to be the weight.
func (r *Roles) SpellThrough(last int) string {
	items := make([]string, max(r.Last(), last)+1)
	for column := range items {
		items[column] = string(r.Of(column))
		if r.Of(column) == Ignored {
			items[column] = "-"
		}
	}
	return strings.Join(items, ",")
}

// Without returns the roles less some of them.
func (r *Roles) Without(dropped ...Role) *Roles {
	rest := *r
	for _, role := range dropped {
		*rest.slots()[role] = None
	}
	return &rest
}

// WithStep returns the roles with a column of steps in place of any time.
func (r *Roles) WithStep(column int) *Roles {
	stepped := r.Without(Time, Clock, Quarter, Month, Week, Day)
	stepped.Step = column
	return stepped
}

// AppendTime appends a row's time, put together from the columns that hold its parts.
func (r *Roles) AppendTime(stamp []byte, cells [][]byte) []byte {
	part := func(column int) []byte {
		if column == None || column >= len(cells) {
			return nil
		}
		return bytes.TrimSuffix(cells[column], []byte(".0")) // as pandas writes whole numbers
	}
	stamp = append(stamp, part(r.Time)...)
	switch month := part(r.Month); {
	case len(month) > 0 && !celltext.IsDigit(month[len(month)-1]):
		stamp = append(append(stamp, ' '), month...)
	case r.Month != None:
		stamp = append(append(stamp, '-'), bytes.TrimLeft(month, "Mm")...)
	case r.Quarter != None:
		stamp = append(append(stamp, "-Q"...), bytes.Trim(part(r.Quarter), "QqTt")...)
	case r.Week != None:
		stamp = append(append(stamp, "-W"...), bytes.TrimLeft(part(r.Week), "KWw ")...)
	}
	if r.Day != None {
		stamp = append(append(stamp, '-'), part(r.Day)...)
	}
	if r.Clock != None && r.Clock < len(cells) && len(cells[r.Clock]) > 0 {
		stamp = append(append(stamp, ' '), cells[r.Clock]...)
	}
	return stamp
}

// HasTimeParts reports whether the time is spread over several columns.
func (r *Roles) HasTimeParts() bool { return max(r.Clock, r.Quarter, r.Month, r.Week, r.Day) != None }
