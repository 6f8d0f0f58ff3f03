package forecast

import (
	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/graph"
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

// Report is what users are told about a step. Its JSON form is stored.
type Report struct {
	Nodes      int                  `json:"nodes"` // present, kept nodes included
	Edges      int                  `json:"edges"`
	Changes    Changes              `json:"changes"`
	Embedding  EmbeddingSummary     `json:"embedding"`
	Fit        *engine.Fit          `json:"fit"`
	Parameters engine.Parameters    `json:"parameters"`
	Score      *Score               `json:"score"`            // of the network's model
	Scores     map[ModelName]*Score `json:"scores,omitempty"` // of every model that the network runs
	Eligible   *Eligible            `json:"eligible,omitempty"`
	Surprise   *Surprise            `json:"surprise,omitempty"`
	// Estimated is true when fit and scores come from a sample of the
	// never-linked pairs, because all of them would not fit in memory.
	Estimated bool      `json:"estimated"`
	Warnings  []Warning `json:"warnings"`
}

// Changes compares a step with the one before it.
type Changes struct {
	NodesArrived   int `json:"nodes_arrived"` // new or back
	NodesLeft      int `json:"nodes_left"`
	LinksNew       int `json:"links_new"` // never linked before
	LinksReturning int `json:"links_returning"`
	LinksEnded     int `json:"links_ended"`
}

// Values of EmbeddingSummary.Source.
const (
	Supplied  = "supplied"
	Computed  = "computed"
	Completed = "completed"
)

// EmbeddingSummary says where a step's coordinates came from.
type EmbeddingSummary struct {
	Source      string  `json:"source"`
	Radius      float64 `json:"radius"`
	Temperature float64 `json:"temperature"`
}

// Score is how the previous step's forecasts fared on the eligible pairs.
type Score struct {
	LogLoss          float64 `json:"log_loss"`
	BaselineLogLoss  float64 `json:"baseline_log_loss"`
	Skill            float64 `json:"skill"` // 1 − LogLoss / BaselineLogLoss
	ExpectedLinks    float64 `json:"expected_links"`
	ObservedLinks    int64   `json:"observed_links"`
	ExpectedNewLinks float64 `json:"expected_new_links"`
	ObservedNewLinks int64   `json:"observed_new_links"`
	LogLossError     float64 `json:"log_loss_error,omitempty"` // standard error, where pairs were sampled
}

// Eligible counts the scored pairs, and the links among them, by their history.
type Eligible struct {
	Linked      engine.Count `json:"linked"`
	Lapsed      engine.Count `json:"lapsed"`
	NeverLinked engine.Count `json:"never_linked"`
}

// Surprise says how far a snapshot departs from the network's recent steps.
type Surprise struct {
	Score      float64 `json:"score"` // in robust standard deviations; 0 is typical
	Surprising bool    `json:"surprising"`
}
