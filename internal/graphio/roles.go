package graphio

import (
	"slices"
	"strings"
)

// none stands for a role that no column has.
const none = -1

// roles says which column is what.
type roles struct{ source, target, time, clock, step int }

func (r *roles) slots() map[Role]*int {
	return map[Role]*int{RoleSource: &r.source, RoleTarget: &r.target, RoleTime: &r.time, RoleClock: &r.clock, RoleStep: &r.step}
}

func (r *roles) of(column int) Role {
	for role, slot := range r.slots() {
		if *slot == column {
			return role
		}
	}
	return RoleIgnored
}

// columnChoice is one item of Options.Columns.
type columnChoice struct {
	role     Role
	position int
	heading  string // if set, it finds the column instead of position
}

func (r *rules) parseColumns() error {
	if r.Columns == "" {
		return nil
	}
	const want = "source, target, and optionally time, clock or step, once each: in the columns' order with - to skip one, or as source=HEADING,target=HEADING"
	seen := map[Role]bool{}
	for position, item := range strings.Split(r.Columns, ",") {
		name, heading, _ := strings.Cut(item, "=")
		role := Role(strings.ToLower(strings.TrimSpace(name)))
		if role == "-" || role == "_" || role == "" || role == "weight" {
			continue
		}
		if new(roles).slots()[role] == nil || seen[role] {
			return r.invalid("columns", r.Columns, want)
		}
		seen[role] = true
		r.columns = append(r.columns, columnChoice{role, position, tidy(heading)})
	}
	switch {
	case !seen[RoleSource] || !seen[RoleTarget] || seen[RoleClock] && !seen[RoleTime]:
		return r.invalid("columns", r.Columns, want)
	case seen[RoleStep] && r.Window != "":
		return unclear("invalid_option", "%s names a step column, and %s cuts by time; give only one of them", r.name("columns"), r.name("window"))
	}
	return nil
}

// headedByChoice reports whether a row has a heading that the user named.
func (r *rules) headedByChoice(candidate row) bool {
	return slices.ContainsFunc(r.columns, func(c columnChoice) bool { return c.heading != "" && findHeading(candidate.cells, c.heading) != none })
}

func findHeading(headings []string, wanted string) int {
	if exactly := slices.Index(headings, wanted); exactly != none {
		return exactly
	}
	return slices.IndexFunc(headings, func(h string) bool { return strings.EqualFold(h, wanted) })
}

func (f *file) assignRoles() (err error) {
	f.roles = roles{source: 0, target: 1, time: none, clock: none, step: none}
	switch {
	case len(f.rules.columns) > 0:
		err = f.chosenRoles()
	case len(f.data) == 0:
		return nil
	case f.asLinks:
		f.source, f.target = 1, 2
		f.note("read as CAIDA AS links: direct (D) and indirect (I) links are both edges")
	case f.headings != nil:
		err = f.rolesByHeading()
	default:
		err = f.rolesByContent()
	}
	if err == nil && f.rules.Window != "" && f.time == none && len(f.data) > 0 {
		return unclear("no_time_column", "%s needs times, but no time column was found among %s; name it with %s, or leave out %s",
			f.rules.name("window"), f.describeColumns(upTo(f.columnCount())), f.rules.with("columns", "source,target,time"), f.rules.name("window"))
	}
	return err
}

func (f *file) chosenRoles() error {
	f.source, f.target = none, none
	for _, choice := range f.rules.columns {
		column := choice.position
		if choice.heading != "" {
			if column = findHeading(f.headings, choice.heading); column == none {
				return unclear("unknown_column", "%s names %.40q, which is not among %s", f.rules.name("columns"), choice.heading, f.describeColumns(upTo(f.columnCount())))
			}
		}
		if f.of(column) != RoleIgnored {
			return unclear("invalid_option", "%s gives column %d two roles", f.rules.name("columns"), column+1)
		}
		*f.slots()[choice.role] = column
	}
	if f.rules.Window != "" && f.time == none && f.headings != nil {
		return f.timeByHeading()
	}
	return nil
}

func (f *file) columnCount() int { return max(len(f.headings), len(f.profiles)) }

func (f *file) heading(column int) string { return row{cells: f.headings}.cell(column) }

func (f *file) profile(column int) profile {
	if column < len(f.profiles) {
		return f.profiles[column]
	}
	return profile{}
}

// freeColumns returns the columns that have values and no role yet, and pass a test.
func (f *file) freeColumns(test func(column int) bool) []int {
	return slices.DeleteFunc(upTo(len(f.profiles)), func(column int) bool {
		return f.profiles[column].kind == kindEmpty || f.of(column) != RoleIgnored || !test(column)
	})
}

func (f *file) describeColumns(columns []int) string {
	labels := make([]string, len(columns))
	for i, column := range columns {
		labels[i] = columnLabel(column, f.heading(column))
		if f.headings == nil && len(f.data) > 0 {
			labels[i] = columnLabel(column, f.data[0].cell(column))
		}
	}
	if len(columns) == 1 {
		return "column " + labels[0]
	}
	return "columns " + listed(labels)
}

// spell writes roles as a value of Options.Columns.
func (r roles) spell() string {
	items := make([]string, max(r.source, r.target, r.time, r.clock, r.step)+1)
	for column := range items {
		if items[column] = string(r.of(column)); r.of(column) == RoleIgnored {
			items[column] = "-"
		}
	}
	return strings.Join(items, ",")
}

// takeTime gives the time role to the only candidate. Without a window, times are not read, so any will do.
func (f *file) takeTime(candidates []int) error {
	if len(candidates) == 0 {
		return nil
	}
	f.time = candidates[0]
	if len(candidates) == 1 || f.rules.Window == "" {
		return nil
	}
	other := f.roles
	other.time = candidates[1]
	return unclear("ambiguous_columns", "the time may be in any of %s; choose with %s or %s",
		f.describeColumns(candidates), f.rules.with("columns", f.spell()), f.rules.with("columns", other.spell()))
}

// takeClock finds the time of day where it has a column beside the date's.
func (f *file) takeClock() {
	if f.time == none || f.profile(f.time).kind != kindDate {
		return
	}
	if d, _ := parseDate([]byte(f.data[0].cell(f.time))); d.hasClock {
		return
	}
	clocks := f.freeColumns(func(c int) bool {
		return f.profiles[c].kind == kindClock && (timeWords.rank(f.heading(c)) >= qualified || f.headings == nil && c == f.time+1)
	})
	if len(clocks) == 1 {
		f.clock = clocks[0]
	}
}
