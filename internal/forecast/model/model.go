// Package model is the contract between a network and the models that forecast it.
//
// To add a model, implement Model in a package of its own and list it in
// package forecast's models.go. Settings, queries, scores, calibration, stored
// state and the memory budget then take it into account.
package model

import (
	"context"
	"iter"

	"github.com/linkcast/linkcast/internal/cohort"
	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/linkstats"
)

// Name identifies a model in settings, queries and reports.
type Name string

// Model is a way of forecasting links. Its methods must give the same results on
// any number of cores.
type Model interface {
	Name() Name
	// Open returns the forecaster of a step from what Forecaster.Save stored. A replay
	// passes a nil state for the steps that it only passes through, so Open must then be cheap.
	Open(b Basis, stored State) (Forecaster, error)
	NewLearner() Learner
	// LearnsDirections says whether, in a directed network, a link's directions are learned for this model, or only counted.
	LearnsDirections() bool
	// Demand estimates the memory that a step takes for this model.
	Demand(before, after Size) Demand
}

// Forecaster is a model as of one step. It is immutable and safe for any number of readers.
// Every probability is conditional on both nodes being present.
type Forecaster interface {
	// Forecast answers for a pair of known nodes, whose terms are given, at a horizon from 1 to engine.MaxHorizon.
	Forecast(pair graph.Edge, terms engine.Terms, horizon int) Forecast
	// Probability is Forecast's chance of a link at the next step, without the cost of reasons.
	Probability(pair graph.Edge) float64
	// Curve returns the chances that Forecast gives at the horizons from 1 to the given one.
	Curve(pair graph.Edge, horizon int) []engine.Chance
	// Evidence is the furthest horizon that is not extrapolated from nearer ones, for a class of pairs.
	Evidence(class engine.Class) int
	// NewLinkCandidates helps to rank the never-linked pairs of the present nodes: those with one node, or all for AnyNode.
	// A node's may be fewer if only so many rows are wanted, from 1 to MaxLimit.
	NewLinkCandidates(node int32, rows int) Candidates
	// PresentPairs yields the next step's probabilities for every ever-linked pair among
	// the present nodes, in order, and then for a weighted sample of their other pairs.
	PresentPairs() Batches
	// Predict returns the forecasts for all pairs that are eligible in the transition from this step.
	Predict(t *Transition) Predictions
	// Hindcast returns the forecasts for a cohort whose origin is this step. For this call
	// alone, the Basis may have come from Rewind, and then its Baseline is the zero value.
	Hindcast(c *cohort.Cohort) Hindcast
	// Save adds the forecaster's parts to a step's state.
	Save(to State) error
	// Stale reports that what was stored could not be carried over in full, so that it should be learned again.
	Stale() bool
	// Bytes estimates the memory that the forecaster holds besides its Basis.
	Bytes() int64
}

// Learner makes each step's forecaster. It may cache whatever follows from a
// History, and must catch up by itself when given any other. It need not be safe for concurrent use.
type Learner interface {
	// Learn returns the forecaster that follows last, which is of the same Model. It fails only when ctx ends.
	Learn(ctx context.Context, last Forecaster, t *Transition) (Forecaster, error)
	// Bytes is the memory that the cache holds.
	Bytes() int64
}

// Basis is what every model may know of a network at one step.
type Basis struct {
	History  *engine.History
	Links    *linkstats.History // directions and weights; nil if the network has neither
	Baseline engine.Baseline    // each class's recent rate of links; of ordered pairs, if the network is directed
	IDs      []string           // by node
	Sampled  bool               // the step saw only a sample of the never-linked pairs
}

// State is a step's stored state: named parts, each in a format that its owner versions.
type State map[string][]byte

// Transition is a step as the models meet it.
type Transition struct {
	Next Basis
	// Eligible sets the closed form's terms against what happened. It is nil at the first step.
	Eligible *engine.Transition
	// Counts are those of the pairs that are scored: ordered ones, if the network is directed.
	Counts engine.Counts
	// Hindcasts are the learning model's own, of the cohorts that end at this step.
	Hindcasts []Hindcast
	// Shortlist holds the closed form's likeliest new links after the step.
	Shortlist []graph.Edge
	// AllPairs asks Predict for every eligible pair, where it would otherwise sample.
	AllPairs bool
	// Enter is told when a learner begins a stage that is worth timing.
	Enter func(stage string)
}

// Forecast is a model's answer for one pair at one horizon.
type Forecast struct {
	engine.Chance
	// Reasons say why the next step's probability differs from the closed form's,
	// strongest first. They are nil for a model that never gives any.
	Reasons []Reason
}

// Reason is one thing that moved a model away from the closed form.
type Reason struct {
	Factor  string  // a stable name
	Text    string  // the same for people
	LogOdds float64 // how far it moved the answer; above 0 is towards a link
}

// Prediction is what a model said of some eligible pairs, and what happened to them.
type Prediction struct {
	Pair        graph.Edge // the zero value where it sums up many
	Probability float64
	Pairs       float64 // how many it stands for
	Class       engine.Class
	Linked      bool
}

// Predictions cover all eligible pairs of a transition.
type Predictions struct {
	All       iter.Seq[Prediction]
	LossError float64 // standard error of their log loss, where pairs were sampled
}

// Size is how large a network is, or may become, and of what kind.
type Size struct {
	Steps, Nodes, EverLinked int
	Kind                     graph.Kind
}

// Demand is the memory, in bytes, that a step takes.
type Demand struct {
	Kept      int64 // growth of the forecaster, and all that the learner holds
	Scratch   int64 // released when the step ends
	Stored    int64 // its parts of the step's state
	PerMember int64 // of a cohort, in its Hindcast
}
