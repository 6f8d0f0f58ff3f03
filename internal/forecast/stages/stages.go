// Package stages is the layer that a directed or weighted network puts on top of
// its link models. They forecast whether a pair links at all; the stages add in
// which direction, and with what weight. Answers, rankings and scores of ordered
// pairs are all made here, from those of unordered ones.
package stages

import (
	"encoding"
	"errors"
	"sync"

	"github.com/linkcast/linkcast/internal/cohort"
	"github.com/linkcast/linkcast/internal/direction"
	"github.com/linkcast/linkcast/internal/forecast/model"
	"github.com/linkcast/linkcast/internal/format"
	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/linkstats"
	"github.com/linkcast/linkcast/internal/weight"
)

// The stages' parts of a step's state. Each opens with its version, which package format lists.
const (
	directionPart = "direction"
	weightPart    = "weight"
)

// Stages are a network's as of one step. They are immutable and safe for any
// number of readers. What is costly is computed when first wanted, so a replay
// pays nothing for the steps that it passes through.
type Stages struct {
	history *linkstats.History
	learns  bool // a model that learns its shares is running

	directionModel *direction.Model
	weightModel    *weight.Model
	direction      func() *direction.Forecaster
	weight         func() *weight.Forecaster
}

func newStages(h *linkstats.History, learns bool, d *direction.Model, w *weight.Model) *Stages {
	return &Stages{
		history: h, learns: learns, directionModel: d, weightModel: w,
		direction: sync.OnceValue(func() *direction.Forecaster { return direction.NewForecaster(h.Stats(), d, learns) }),
		weight:    sync.OnceValue(func() *weight.Forecaster { return weight.NewForecaster(h.Stats(), w) }),
	}
}

// Open returns the stages of a history's newest step from what Save stored, which may be nil.
func Open(h *linkstats.History, learns bool, stored model.State) (*Stages, error) {
	s := newStages(h, learns, new(direction.Model), new(weight.Model))
	return s, errors.Join(decode(stored[directionPart], format.DirectionPart, s.directionModel), decode(stored[weightPart], format.WeightPart, s.weightModel))
}

// decode leaves a model as it is if its part is missing.
func decode(part []byte, kind format.Kind, m encoding.BinaryUnmarshaler) error {
	if len(part) == 0 {
		return nil
	}
	if err := format.Check(kind, int(part[0])); err != nil {
		return err
	}
	return m.UnmarshalBinary(part[1:])
}

// Learn returns the stages of the next step, whose history is given.
func (s *Stages) Learn(next *linkstats.History) *Stages {
	d, w, links := s.directionModel, s.weightModel, next.Links(next.Step())
	if s.history.Kind().Directed {
		d = s.direction().Learn(links)
	}
	if s.history.Kind().Weighted {
		w = s.weight().Learn(links)
	}
	next.Stats()
	return newStages(next, s.learns, d, w)
}

// Save adds the stages' parts to a step's state.
func (s *Stages) Save(to model.State) (err error) {
	if s.history.Kind().Directed {
		to[directionPart], err = s.directionModel.AppendBinary([]byte{format.DirectionRegressions})
	}
	if s.history.Kind().Weighted && err == nil {
		to[weightPart], err = s.weightModel.AppendBinary([]byte{format.WeightQuantiles})
	}
	return err
}

// ScoreWeights sets the weights that were forecast against the next step's. It returns nil if there were none.
func (s *Stages) ScoreWeights(next *linkstats.History) *weight.Score {
	if !s.history.Kind().Weighted {
		return nil
	}
	return s.weight().Score(next.Links(next.Step()))
}

// Bytes estimates the memory that the stages hold, with their history. It sums
// the history up, which spares the first reader of a loaded network that wait.
func (s *Stages) Bytes() int64 {
	nodes := s.history.Stats().Nodes()
	return s.history.Bytes() + direction.Bytes(nodes, s.learns) + weight.Bytes()
}

// Demand estimates the memory that the stages take for a step with the given snapshot.
func (s *Stages) Demand(snapshot *graph.Snapshot, before, after model.Size) model.Demand {
	kind, pairs := s.history.Kind(), len(snapshot.Edges)
	sums := func(size model.Size) int64 {
		return linkstats.StatsBytes(kind, size.Nodes, size.EverLinked) + direction.Bytes(size.Nodes, s.learns)
	}
	// The sums before and after the step are held at once.
	d := model.Demand{Kept: linkstats.StepBytes(snapshot) + sums(after) - sums(before), Scratch: sums(before) + 2*linkstats.StepBytes(snapshot)}
	if kind.Directed || s.learns { // the writer keeps the sums of each cohort's origin
		d.Kept += int64(len(cohort.Horizons)) * linkstats.StatsBytes(s.originKind(), after.Nodes, after.EverLinked)
	}
	if kind.Directed {
		d.Scratch += direction.LearnBytes(pairs, s.learns) + splitBytes(after, s.learns)
	}
	if kind.Weighted {
		d.Scratch += weight.LearnBytes(pairs)
	}
	return d
}
