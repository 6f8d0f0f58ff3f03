package client

import "time"

// Pair is two node ids: a source and a target.
type Pair = [2]string

// AsOf says which state of a network an answer comes from.
type AsOf struct {
	Network    string     `json:"network"`
	Step       int        `json:"step"` // the newest that the answer knows
	Parameters Parameters `json:"parameters"`
	// Period is the time of the step that is forecast: the one at the horizon, or else the next. It is nil unless the windows are regular.
	Period *Period `json:"period,omitempty"`
	// Recomputed says that the network has been learned again since this earlier step, as after a
	// change of settings. The answer is what it would have said then, and may differ from what it did say.
	Recomputed bool `json:"recomputed,omitempty"`
}

// Period is the time from Start up to End, which is not included.
type Period struct {
	Start time.Time `json:"start"`
	End   time.Time `json:"end"`
}

// Prediction is what a model says of a pair, with its evidence.
type Prediction struct {
	// Probability is that of a link at the horizon, given that both nodes are present then.
	Probability float64 `json:"probability"`
	// ProbabilityWithin is that of at least one link up to the horizon.
	ProbabilityWithin float64 `json:"probability_within"`
	// ProbabilityEither is, in a directed network, that of a link in at least one direction, and is what
	// Terms explain. The other probabilities and History are then those of source → target.
	ProbabilityEither *float64     `json:"probability_either,omitempty"`
	Weight            *Weight      `json:"weight,omitempty"` // in a weighted network
	History           string       `json:"history"`          // "linked", "lapsed" or "never_linked"
	Model             Model        `json:"model"`            // the one that answered
	Terms             Terms        `json:"terms"`
	Adaptive          *Explanation `json:"adaptive,omitempty"`
	NeverTogether     bool         `json:"never_together,omitempty"` // the nodes were never present at the same step
	Extrapolated      bool         `json:"extrapolated,omitempty"`   // the horizon is past those whose outcomes the model has seen
	Note              string       `json:"note,omitempty"`

	// Outcome says, in an answer as of an earlier step, whether the link was there at the horizon, and
	// OutcomeWithin whether it was there at any step up to then. Each is nil until it is known.
	Outcome       *bool `json:"outcome,omitempty"`
	OutcomeWithin *bool `json:"outcome_within,omitempty"`
	// OutcomeWeight is, in a weighted network, what the link weighed at the horizon, if Outcome is true.
	OutcomeWeight *float64 `json:"outcome_weight,omitempty"`
	// Absent says that one of the nodes was absent at the horizon, which Probability assumes it is not.
	Absent bool `json:"absent,omitempty"`
}

// Weight is what a link is expected to weigh if it is there, with an 80% interval.
type Weight struct {
	Median float64 `json:"median"`
	Low    float64 `json:"low"`
	High   float64 `json:"high"`
}

// Terms are the closed form's inputs for the next step. Memory and Geometry add up to its probability.
type Terms struct {
	Phi               float64  `json:"phi"`                // the pair's links so far, weighted by age
	PGeom             float64  `json:"p_geom"`             // the moving average of the geometric probability
	EffectiveDistance float64  `json:"effective_distance"` // ln(1/PGeom − 1)
	PPred             float64  `json:"p_pred"`
	C                 *float64 `json:"c"` // nil for a pair that has ever linked
	Memory            float64  `json:"memory"`
	Geometry          float64  `json:"geometry"`
}

// Explanation says how the adaptive model got from the closed form to its answer for the next step.
type Explanation struct {
	ClosedFormProbability float64  `json:"closed_form_probability"`
	Reasons               []Reason `json:"reasons"` // strongest first
}

// Reason is one thing that moved the adaptive model.
type Reason struct {
	Factor  string  `json:"factor"`   // a stable name
	Text    string  `json:"text"`     // the same for people
	LogOdds float64 `json:"log_odds"` // above 0 is towards a link
}

// Forecast is the answer for one pair.
type Forecast struct {
	Source string `json:"source"`
	Target string `json:"target"`
	Prediction
	Horizon int `json:"horizon"`
	AsOf
}

// Result is one pair of a list. Either Prediction or Error is nil, so check Error first.
type Result struct {
	Source string `json:"source"`
	Target string `json:"target"`
	*Prediction
	// ProbabilityEnding, in a list of ending or ended links only, is the chance of no link at any step up to the horizon.
	ProbabilityEnding *float64 `json:"probability_ending,omitempty"`
	// LastWeight, in a weighted network's list of ended links only, is what the link weighed at the step before it ended.
	LastWeight *float64 `json:"last_weight,omitempty"`
	Error      *Problem `json:"error,omitempty"`
}

// Batch is the answer for many pairs, in their order, all from one step.
type Batch struct {
	AsOf
	Horizon int      `json:"horizon"`
	Results []Result `json:"results"`
}

// Ranking holds the likeliest pairs of one kind, likeliest first.
type Ranking struct {
	AsOf
	Kind    Kind     `json:"kind"`
	Horizon int      `json:"horizon"`
	Exact   bool     `json:"exact"` // false where only a set of candidates was ranked
	Next    *string  `json:"next"`  // the cursor of the next page; nil on the last
	Results []Result `json:"results"`
}

// WatchList holds the pairs whose probabilities a network exports as metrics.
type WatchList struct {
	AsOf
	Pairs   []Pair   `json:"pairs"`
	Results []Result `json:"results"`
}

// PairHistory is a pair's past, and its forecasts for the coming steps.
type PairHistory struct {
	AsOf
	Source   string       `json:"source"`
	Target   string       `json:"target"`
	Linked   []Run        `json:"linked"`            // oldest first
	Reverse  []Run        `json:"reverse,omitempty"` // in a directed network, the links from target to source
	Weights  []StepWeight `json:"weights,omitempty"` // in a weighted network, oldest first
	Together []Run        `json:"together"`          // both nodes were present
	Curve    []CurvePoint `json:"curve"`
	Model    Model        `json:"model"` // whose curve it is
}

// Run is consecutive steps, both ends included.
type Run struct {
	First int `json:"first"`
	Last  int `json:"last"`
}

// StepWeight is what a link weighed at one step.
type StepWeight struct {
	Step   int     `json:"step"`
	Weight float64 `json:"weight"`
}

// CurvePoint is the forecast at one horizon.
type CurvePoint struct {
	Horizon           int     `json:"horizon"`
	Period            *Period `json:"period,omitempty"`
	Probability       float64 `json:"probability"`
	ProbabilityWithin float64 `json:"probability_within"`
	Extrapolated      bool    `json:"extrapolated,omitempty"`
}
