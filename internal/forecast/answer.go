package forecast

import (
	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/forecast/model"
	"github.com/linkcast/linkcast/internal/forecast/stages"
	"github.com/linkcast/linkcast/internal/weight"
)

// Limits on queries.
const (
	MaxHorizon = engine.MaxHorizon
	MaxTop     = model.MaxLimit
)

// Query says which forecast is wanted. The zero value asks the network's own
// model about the next step.
type Query struct {
	Horizon int // 1 to MaxHorizon; 0 means 1
	Model   ModelName
}

// Answer is the forecast for one pair, with its evidence.
type Answer struct {
	Source            string
	Target            string
	Probability       float64
	ProbabilityWithin float64
	History           string    // linked, lapsed or never_linked
	Model             ModelName // the one that answered
	Terms             Terms
	Adaptive          *Explanation
	NeverTogether     bool
	Extrapolated      bool // the horizon is past those whose outcomes the model has seen
	Note              string

	// ProbabilityEither, in a directed network only, is the chance of a link in at least one
	// direction at the horizon asked, and is what Terms explain. All else is of Source → Target.
	ProbabilityEither *float64
	// Weight, in a weighted network only, is the one to expect at the pair's next link.
	Weight *WeightForecast

	// ProbabilityEnding, in a list of ending or ended links only, is the chance of no link up to the horizon.
	ProbabilityEnding *float64

	// Outcome is whether the link was there at the horizon, and OutcomeWithin whether it was
	// at any step up to then. They are nil unless known, from View.WithOutcomes.
	Outcome, OutcomeWithin *bool
	Absent                 bool // one of the nodes was absent at the horizon

	// OutcomeWeight is what the link weighed at the horizon, if Outcome is true. LastWeight, in a
	// list of ended links only, is what it weighed before it ended. Both need a weighted network.
	OutcomeWeight, LastWeight *float64
}

// WeightForecast is a median and an 80% interval.
type WeightForecast = weight.Forecast

// Terms are the closed form's inputs for the next step. Memory and Geometry
// add up to its probability.
type Terms struct {
	Phi               float64
	PGeom             float64
	EffectiveDistance float64
	PPred             float64
	C                 *float64 // nil for a pair that has ever linked
	Memory            float64
	Geometry          float64
}

// Explanation says how the adaptive model got from the closed form to its answer for the next step, whatever the horizon.
type Explanation struct {
	ClosedFormProbability float64
	Reasons               []Reason // strongest first
}

// Reason is one thing that moved the adaptive model.
type Reason = model.Reason

// Result is one pair of a batch: an answer, or the reason that there is none.
type Result struct {
	Answer Answer
	Err    error
}

// PairHistory is a pair's past and its forecasts.
type PairHistory struct {
	Linked   []engine.Run // oldest first
	Together []engine.Run // steps at which both nodes were present
	Curve    []CurvePoint
	Model    ModelName    // whose curve it is
	Reverse  []engine.Run // in a directed network, target → source; the others are of source → target
	Weights  []StepWeight // in a weighted network, of each step in Linked
}

// StepWeight is a link's weight at one step.
type StepWeight = stages.StepWeight

// CurvePoint is the forecast at one horizon.
type CurvePoint struct {
	Horizon           int
	Probability       float64
	ProbabilityWithin float64
	Extrapolated      bool
}
