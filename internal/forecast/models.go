package forecast

import (
	"slices"
	"strconv"
	"strings"

	"github.com/linkcast/linkcast/internal/forecast/baseline"
	"github.com/linkcast/linkcast/internal/forecast/closedform"
	"github.com/linkcast/linkcast/internal/forecast/learned"
	"github.com/linkcast/linkcast/internal/forecast/model"
)

// ModelName identifies a model.
type ModelName = model.Name

// The names of the models.
const (
	ClosedForm = closedform.Name
	Adaptive   = learned.Name
	Baseline   = baseline.Name // is scored against, and cannot be chosen
)

// choosable lists the models that a network may choose, the cheapest first. The
// first is the default, and runs in every network, since the others build on it.
var choosable = []model.Model{closedform.Model{}, learned.Model{}}

// reference is the model that the others are scored against.
var reference model.Model = baseline.Model{}

// ModelNames returns the models that a network may choose, the default first.
func ModelNames() []ModelName { return namesOf(choosable) }

// Models returns the models that answer in a network with these settings, its own last.
func (s Settings) Models() []ModelName { return namesOf(s.answering()) }

func (s Settings) answering() []model.Model {
	if own := slices.Index(ModelNames(), s.Model); own > 0 {
		return []model.Model{choosable[0], choosable[own]}
	}
	return choosable[:1:1]
}

// running returns all models that a step drives.
func (s Settings) running() []model.Model { return append(s.answering(), reference) }

func namesOf(models []model.Model) []ModelName {
	names := make([]ModelName, len(models))
	for i, m := range models {
		names[i] = m.Name()
	}
	return names
}

// modelChoices spells ModelNames for an error message.
func modelChoices() string {
	var quoted []string
	for _, name := range ModelNames() {
		quoted = append(quoted, strconv.Quote(string(name)))
	}
	return strings.Join(quoted, " or ")
}
