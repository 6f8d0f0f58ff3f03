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
	Source            string       `json:"source"`
	Target            string       `json:"target"`
	Probability       float64      `json:"probability"`
	ProbabilityWithin float64      `json:"probability_within"`
	History           string       `json:"history"` // linked, lapsed or never_linked
	Model             ModelName    `json:"model"`   // the one that answered
	Terms             Terms        `json:"terms"`
	Adaptive          *Explanation `json:"adaptive,omitempty"`
	NeverTogether     bool         `json:"never_together,omitempty"`
	Note              string       `json:"note,omitempty"`
}

// Terms are the closed form's inputs for the next step. Memory and Geometry
// add up to its probability.
type Terms struct {
	Phi               float64  `json:"phi"`
	PGeom             float64  `json:"p_geom"`
	EffectiveDistance float64  `json:"effective_distance"`
	PPred             float64  `json:"p_pred"`
	C                 *float64 `json:"c"` // nil for a pair that has ever linked
	Memory            float64  `json:"memory"`
	Geometry          float64  `json:"geometry"`
}

// Explanation says how the adaptive model got from the closed form to its answer.
type Explanation struct {
	ClosedFormProbability float64  `json:"closed_form_probability"`
	Reasons               []Reason `json:"reasons"` // strongest first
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
	Linked   []engine.Run `json:"linked"`   // oldest first
	Together []engine.Run `json:"together"` // steps at which both nodes were present
	Curve    []CurvePoint `json:"curve"`
}

// CurvePoint is the forecast at one horizon.
type CurvePoint struct {
	Horizon           int     `json:"horizon"`
	Probability       float64 `json:"probability"`
	ProbabilityWithin float64 `json:"probability_within"`
}

// NodeInfo describes a node that the network has seen.
type NodeInfo struct {
	ID        string `json:"id"`
	Present   bool   `json:"present"`
	FirstStep int    `json:"first_step"`
	LastStep  int    `json:"last_step"`
}
