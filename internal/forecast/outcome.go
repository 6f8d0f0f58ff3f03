package forecast

import (
	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/weight"
)

// Outcome is all that a step computed. Stored beside its snapshot, it lets
// View.Extend repeat the step without embedding, fitting or learning again.
type Outcome struct {
	Report      Report
	Embedding   *graph.Embedding // of exactly the present nodes, sorted by id
	Calibration Calibration      // of the forecasts that this step scored
	// State is opaque and versioned. It matters only while its step is the
	// newest, so a replay may leave it nil for every step before the last.
	State []byte
}

// Report is what users are told about a step. In a directed network, Edges,
// Changes, the scores and Eligible count ordered pairs, and Fit unordered ones.
type Report struct {
	Nodes      int // present, kept nodes included
	Edges      int
	Changes    Changes
	Embedding  EmbeddingSummary
	Fit        *engine.Fit
	Parameters engine.Parameters
	Score      *Score               // of the network's model
	Scores     map[ModelName]*Score // of every model that the network runs
	Eligible   *Eligible
	Weight     *WeightScore   // nil unless the network is weighted, and some links had a forecast
	Horizons   []HorizonScore // at each of ScoredHorizons whose outcome this step completes
	Surprise   *Surprise
	// Estimated is true when fit and scores come from a sample of the
	// never-linked pairs, because all of them would not fit in memory.
	Estimated bool
	Warnings  []Warning
}

// Changes compares a step with the one before it.
type Changes struct {
	NodesArrived   int // new or back
	NodesLeft      int
	LinksNew       int // never linked before
	LinksReturning int
	LinksEnded     int
}

// Values of EmbeddingSummary.Source.
const (
	Supplied  = "supplied"
	Computed  = "computed"
	Completed = "completed"
)

// EmbeddingSummary says where a step's coordinates came from.
type EmbeddingSummary struct {
	Source      string
	Radius      float64
	Temperature float64
}

// Score is how the previous step's forecasts fared on the eligible pairs.
type Score struct {
	LogLoss          float64
	BaselineLogLoss  float64
	Skill            float64 // 1 − LogLoss / BaselineLogLoss
	ExpectedLinks    float64
	ObservedLinks    int64
	ExpectedNewLinks float64
	ObservedNewLinks int64
	LogLossError     float64 // standard error, where pairs were sampled
}

// WeightScore is how the previous step's forecasts of weights fared.
type WeightScore = weight.Score

// Eligible counts the scored pairs, and the links among them, by their history.
type Eligible struct {
	Linked      engine.Count
	Lapsed      engine.Count
	NeverLinked engine.Count
}

// Surprise says how far a snapshot departs from the network's recent steps.
type Surprise struct {
	Score      float64 // in robust standard deviations; 0 is typical
	Surprising bool
}
