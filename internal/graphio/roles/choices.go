package roles

import (
	"slices"
	"strings"

	"github.com/linkcast/linkcast/internal/fault"
	"github.com/linkcast/linkcast/internal/graphio/celltext"
	"github.com/linkcast/linkcast/internal/graphio/option"
	"github.com/linkcast/linkcast/internal/graphio/vocab"
)

// Choices is Options.Columns, parsed. It is empty if the roles are to be inferred.
type Choices []choice

type choice struct {
	role     Role
	position int
	heading  string // if set, it finds the column instead of position
}

// Headings returns the headings by which the choices name columns.
func (c Choices) Headings() (headings []string) {
	for _, choice := range c {
		if choice.heading != "" {
			headings = append(headings, choice.heading)
		}
	}
	return headings
}

// ParseChoices checks Options.Columns.
func ParseChoices(o *option.Options) (choices Choices, err error) {
	if o.Columns == "" {
		return nil, nil
	}
	const want = "source, target, and optionally weight, time or step, end, action, clock, quarter, month, week or day: " +
		"in the columns' order with - to skip one, or as source=HEADING,target=HEADING"
	seen := map[Role]bool{}
	for position, item := range strings.Split(o.Columns, ",") {
		name, heading, _ := strings.Cut(item, "=")
		role := Role(strings.ToLower(strings.TrimSpace(name)))
		switch {
		case role == "-" || role == "_" || role == "":
			role, heading = Ignored, ""
		case role == Weight && !o.ReadsWeights():
			continue
		case role == "year":
			role = Time
		}
		if role != Ignored && (new(Roles).slots()[role] == nil || seen[role] && role != Target) {
			return nil, o.Invalid("columns", o.Columns, want)
		}
		seen[role] = true
		choices = append(choices, choice{role, position, celltext.Tidy(heading)})
	}
	hasParts := seen[Clock] || seen[Quarter] || seen[Month] || seen[Week] || seen[Day]
	switch {
	case !seen[Source] || !seen[Target] || hasParts && !seen[Time] || seen[End] && !seen[Time] && !seen[Step]:
		return nil, o.Invalid("columns", o.Columns, want)
	case seen[End] && seen[Action]:
		return nil, fault.New(fault.Invalid, "invalid_option", "%s names both an end and an action; a link lasts by one or the other", o.Name("columns"))
	case seen[Step] && o.Window != "":
		return nil, fault.New(fault.Invalid, "invalid_option", "%s names a step column, and %s cuts by time; give only one of them", o.Name("columns"), o.Name("window"))
	}
	return choices, nil
}

// skips reports whether the user has passed over a column with "-".
func (c Choices) skips(column int) bool {
	return slices.Contains(c, choice{role: Ignored, position: column})
}

func (f *assigner) chosenRoles() error {
	f.Source, f.Target = None, None
	for _, choice := range f.choices {
		column := choice.position
		if choice.role == Ignored {
			continue
		}
		if choice.heading != "" {
			column = vocab.Find(f.Headings, choice.heading)
		}
		switch {
		case column == None:
			return fault.New(fault.Invalid, "unknown_column", "%s names %.40q, which is not among %s", f.options.Name("columns"), choice.heading, f.describeColumns(vocab.Columns(f.ColumnCount())))
		case f.Of(column) != Ignored:
			return fault.New(fault.Invalid, "invalid_option", "%s gives column %d two roles", f.options.Name("columns"), column+1)
		case choice.role == Target && f.Target != None:
			f.MoreTargets = append(f.MoreTargets, column)
		default:
			*f.slots()[choice.role] = column
		}
	}
	if f.Time != None || f.Step != None || f.Headings == nil {
		return nil
	}
	if !f.options.Legacy {
		f.takeInterval(false)
	}
	if f.Time == None {
		return f.timeByHeading()
	}
	return nil
}
