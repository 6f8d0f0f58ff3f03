package forecast

import (
	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/forecast/model"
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
	Note              string
}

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

// Explanation says how the adaptive model got from the closed form to its answer.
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

// TopKind picks the pairs that Top ranks.
type TopKind string

// The kinds. Ending ranks current links from the least likely to stay; each
// answer's Probability is still that of a link.
const (
	TopNew       TopKind = "new"
	TopReturning TopKind = "returning"
	TopEnding    TopKind = "ending"
)

// TopQuery asks for the likeliest changes among the present nodes.
type TopQuery struct {
	Kind  TopKind
	Node  string // if set, only this node's pairs, with it as their source
	Limit int    // 1 to MaxTop
	Model ModelName
}

// Ranking is the answer to a TopQuery.
type Ranking struct {
	Answers []Answer
	Exact   bool // false when only a set of candidates was ranked
}

// PairHistory is a pair's past and its forecasts.
type PairHistory struct {
	Linked   []engine.Run // oldest first
	Together []engine.Run // steps at which both nodes were present
	Curve    []CurvePoint
}

// CurvePoint is the forecast at one horizon.
type CurvePoint struct {
	Horizon           int
	Probability       float64
	ProbabilityWithin float64
}

// NodeInfo describes a node that the network has seen.
type NodeInfo struct {
	ID        string
	Present   bool
	FirstStep int
	LastStep  int
}
