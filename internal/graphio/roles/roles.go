// Package roles decides what each column of a table is: by the user's choice, by its heading, or by its values.
package roles

import "strings"

// Role is what a column is taken for.
type Role string

// The roles.
const (
	Source  Role = "source"
	Target  Role = "target"
	Time    Role = "time"
	Clock   Role = "clock" // the time of day, where Time has only the date
	Step    Role = "step"
	Ignored Role = "ignored"
)

// None stands for a role that no column has.
const None = -1

// Roles says which column is what.
type Roles struct{ Source, Target, Time, Clock, Step int }

func (r *Roles) slots() map[Role]*int {
	return map[Role]*int{Source: &r.Source, Target: &r.Target, Time: &r.Time, Clock: &r.Clock, Step: &r.Step}
}

// Of returns the role of a column.
func (r *Roles) Of(column int) Role {
	for role, slot := range r.slots() {
		if *slot == column {
			return role
		}
	}
	return Ignored
}

// Spell writes roles as a value of Options.Columns.
func (r *Roles) Spell() string {
	items := make([]string, max(r.Source, r.Target, r.Time, r.Clock, r.Step)+1)
	for column := range items {
		items[column] = string(r.Of(column))
		if r.Of(column) == Ignored {
			items[column] = "-"
		}
	}
	return strings.Join(items, ",")
}
