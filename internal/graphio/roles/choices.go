package roles

import (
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

// ParseChoices checks Options.Columns.
func ParseChoices(o *option.Options) (choices Choices, err error) {
	if o.Columns == "" {
		return nil, nil
	}
	const want = "source, target, and optionally time, clock or step, once each: in the columns' order with - to skip one, or as source=HEADING,target=HEADING"
	seen := map[Role]bool{}
	for position, item := range strings.Split(o.Columns, ",") {
		name, heading, _ := strings.Cut(item, "=")
		role := Role(strings.ToLower(strings.TrimSpace(name)))
		if role == "-" || role == "_" || role == "" || role == "weight" {
			continue
		}
		if new(Roles).slots()[role] == nil || seen[role] {
			return nil, o.Invalid("columns", o.Columns, want)
		}
		seen[role] = true
		choices = append(choices, choice{role, position, celltext.Tidy(heading)})
	}
	switch {
	case !seen[Source] || !seen[Target] || seen[Clock] && !seen[Time]:
		return nil, o.Invalid("columns", o.Columns, want)
	case seen[Step] && o.Window != "":
		return nil, fault.New(fault.Invalid, "invalid_option", "%s names a step column, and %s cuts by time; give only one of them", o.Name("columns"), o.Name("window"))
	}
	return choices, nil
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

func (f *assigner) chosenRoles() error {
	f.Source, f.Target = None, None
	for _, choice := range f.choices {
		column := choice.position
		if choice.heading != "" {
			column = vocab.Find(f.Headings, choice.heading)
			if column == None {
				return fault.New(fault.Invalid, "unknown_column", "%s names %.40q, which is not among %s", f.options.Name("columns"), choice.heading, f.describeColumns(vocab.Columns(f.ColumnCount())))
			}
		}
		if f.Of(column) != Ignored {
			return fault.New(fault.Invalid, "invalid_option", "%s gives column %d two roles", f.options.Name("columns"), column+1)
		}
		*f.slots()[choice.role] = column
	}
	if f.options.Window != "" && f.Time == None && f.Headings != nil {
		return f.timeByHeading()
	}
	return nil
}
