package forecast

import (
	"slices"

	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/fault"
	"github.com/linkcast/linkcast/internal/graph"
)

// Values of Settings.Fit and Settings.NewLinkTemperature.
const (
	FitPredictive       = "predictive"
	FitPaper            = "paper"
	TemperatureOne      = "one"
	TemperatureSnapshot = "snapshot"
)

// Settings are a network's choices, complete and checked.
type Settings struct {
	Fit                string
	EWMABeta           float64
	ParameterSmoothing float64
	NewLinkTemperature string
	Parameters         *engine.Parameters // pinned; nil when they are fitted
	KeepNodes          bool
	Model              ModelName
	Directed           bool
	Weighted           bool
	Bipartite          bool
}

// SettingsRequest holds settings as a user gives them: nil asks for the default.
type SettingsRequest struct {
	Fit                *string
	EWMABeta           *float64
	ParameterSmoothing *float64
	NewLinkTemperature *string
	Parameters         *PinnedParameters
	KeepNodes          *bool
	Model              *ModelName
	Directed           *bool
	Weighted           *bool
	Bipartite          *bool
}

// PinnedParameters are parameters as a user gives them. All three are required.
type PinnedParameters struct {
	Omega1 *float64
	Omega2 *float64
	Lambda *float64
}

// DefaultSettings are those of a network whose user chose nothing.
func DefaultSettings() Settings { return SettingsRequest{}.withDefaults() }

// Resolve fills in the defaults and checks every value.
func (c SettingsRequest) Resolve() (Settings, error) {
	s := c.withDefaults()
	switch {
	case s.Fit != FitPredictive && s.Fit != FitPaper:
		return Settings{}, invalidSetting("fit is %.40q; use %q or %q", s.Fit, FitPredictive, FitPaper)
	case !(s.EWMABeta > 0 && s.EWMABeta <= 1):
		return Settings{}, invalidSetting("ewma_beta is %v; it must be above 0 and at most 1", s.EWMABeta)
	case !(s.ParameterSmoothing > 0 && s.ParameterSmoothing <= 1):
		return Settings{}, invalidSetting("parameter_smoothing is %v; it must be above 0 and at most 1", s.ParameterSmoothing)
	case s.NewLinkTemperature != TemperatureOne && s.NewLinkTemperature != TemperatureSnapshot:
		return Settings{}, invalidSetting("new_link_temperature is %.40q; use %q or %q", s.NewLinkTemperature, TemperatureOne, TemperatureSnapshot)
	case !slices.Contains(ModelNames(), s.Model):
		return Settings{}, invalidSetting("model is %.40q; use %s", s.Model, modelChoices())
	}
	if err := s.Kind().Check(); err != nil {
		return Settings{}, err
	}
	if c.Parameters != nil {
		pinned, err := c.Parameters.resolve()
		if err != nil {
			return Settings{}, err
		}
		s.Parameters = &pinned
	}
	return s, nil
}

func (c SettingsRequest) withDefaults() Settings {
	fit, beta := orDefault(c.Fit, FitPredictive), defaultEWMABeta
	if fit == FitPaper {
		beta = paperEWMABeta
	}
	return Settings{
		Fit:                fit,
		EWMABeta:           orDefault(c.EWMABeta, beta),
		ParameterSmoothing: orDefault(c.ParameterSmoothing, defaultSmoothing),
		NewLinkTemperature: orDefault(c.NewLinkTemperature, TemperatureOne),
		KeepNodes:          orDefault(c.KeepNodes, false),
		Model:              orDefault(c.Model, choosable[0].Name()),
		Directed:           orDefault(c.Directed, false),
		Weighted:           orDefault(c.Weighted, false),
		Bipartite:          orDefault(c.Bipartite, false),
	}
}

func (p PinnedParameters) resolve() (engine.Parameters, error) {
	for _, field := range []struct {
		name  string
		value *float64
		limit float64
	}{
		{"omega1", p.Omega1, engine.MaxOmega},
		{"omega2", p.Omega2, engine.MaxOmega},
		{"lambda", p.Lambda, engine.MaxLambda},
	} {
		if field.value == nil {
			return engine.Parameters{}, invalidSetting("parameters.%s is missing; pin all three or none", field.name)
		}
		if !(*field.value >= 0 && *field.value <= field.limit) {
			return engine.Parameters{}, invalidSetting("parameters.%s is %v; it must be from 0 to %v", field.name, *field.value, field.limit)
		}
	}
	return engine.Parameters{Omega1: *p.Omega1, Omega2: *p.Omega2, Lambda: *p.Lambda}, nil
}

// Equal reports whether two networks with these settings would behave alike.
func (s Settings) Equal(other Settings) bool {
	if s.Parameters != nil && other.Parameters != nil && *s.Parameters == *other.Parameters {
		other.Parameters = s.Parameters
	}
	return s == other
}

// Kind is what the network's snapshots hold besides links.
func (s Settings) Kind() graph.Kind {
	return graph.Kind{Directed: s.Directed, Weighted: s.Weighted, Bipartite: s.Bipartite}
}

func (s Settings) engine() engine.Settings {
	return engine.Settings{
		PaperFit:            s.Fit == FitPaper,
		Beta:                s.EWMABeta,
		Smoothing:           s.ParameterSmoothing,
		SnapshotTemperature: s.NewLinkTemperature == TemperatureSnapshot,
		Pinned:              s.Parameters,
		Bipartite:           s.Bipartite,
	}
}

func orDefault[T comparable](chosen *T, fallback T) T {
	if chosen == nil {
		return fallback
	}
	return *chosen
}

func invalidSetting(format string, args ...any) error {
	return fault.New(fault.Invalid, "invalid_setting", format, args...)
}
