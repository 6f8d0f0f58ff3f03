package stages

import (
	"fmt"
	"math"
	"strconv"

	"github.com/linkcast/linkcast/internal/adaptive/logistic"
	"github.com/linkcast/linkcast/internal/direction"
	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/forecast/model"
	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/weight"
)

// Pair is two known nodes in order.
type Pair struct{ Source, Target int32 }

// Edge is the pair without its order.
func (p Pair) Edge() graph.Edge { return graph.NewEdge(p.Source, p.Target) }

// index is that of the pair's direction in the records of its Edge.
func (s *Stages) index(p Pair) int {
	if s.history.Kind().Directed && p.Source > p.Target {
		return 1
	}
	return 0
}

// Shares is one way to find the directions' shares: counted, as the closed form does, or learned.
type Shares struct {
	stages  *Stages
	learned bool
}

// Shares returns the counted or the learned ones. The network must be directed.
func (s *Stages) Shares(learned bool) Shares { return Shares{s, learned} }

func (s Shares) of(pair graph.Edge) direction.Shares {
	if s.learned {
		return s.stages.direction().Learned(pair)
	}
	return s.stages.direction().Counted(pair)
}

// Probability turns the chance that a pair links at the next step into that of source → target.
func (s Shares) Probability(p Pair, link float64) float64 {
	return direction.Probability(link, s.of(p.Edge())[s.stages.index(p)])
}

// Curve does the same for the chances at the horizons from 1 on.
func (s Shares) Curve(p Pair, link []engine.Chance) []engine.Chance {
	return direction.Curve(link, s.of(p.Edge())[s.stages.index(p)])
}

// Class is that of source → target, by its own history.
func (s *Stages) Class(p Pair) engine.Class {
	return s.history.Stats().Pair(p.Edge()).Class(s.index(p), s.history.Step())
}

// LinkedAt reports whether source linked to target at a step.
func (s *Stages) LinkedAt(p Pair, step int) bool {
	link, found := s.history.PairLinkAt(p.Edge(), step)
	return found && link.Has(s.index(p))
}

// Reason says how the learned share moved the answer for source → target, beyond
// what moved the chance of a link from the closed form's. ids are the nodes'.
func (s *Stages) Reason(p Pair, link, closedFormLink float64, ids []string) model.Reason {
	index := s.index(p)
	learned, counted := s.direction().Learned(p.Edge())[index], s.direction().Counted(p.Edge())[index]
	effect := func(link, share float64) float64 {
		return logistic.Logit(direction.Probability(link, share)) - logistic.Logit(link)
	}
	return model.Reason{
		Factor: "direction",
		Text: fmt.Sprintf("if the two link, the chance that %s links to %s is %.0f%%, where their counts alone give %.0f%%",
			ids[p.Source], ids[p.Target], 100*learned, 100*counted),
		LogOdds: math.Round(1000*(effect(link, learned)-effect(closedFormLink, counted))) / 1000,
	}
}

// Weight returns the weight to expect if the pair links at the next step. It is
// nil if the network has no weights, or has had no link.
func (s *Stages) Weight(p Pair) *weight.Forecast {
	if !s.history.Kind().Weighted {
		return nil
	}
	f, ok := s.weight().Forecast(p.Edge(), s.index(p))
	if !ok {
		return nil
	}
	return &weight.Forecast{Median: rounded(f.Median), Low: rounded(f.Low), High: rounded(f.High)}
}

// rounded keeps the six digits that a weight has kept in float32, so that 3 is given as 3.
func rounded(weight float64) float64 {
	short, err := strconv.ParseFloat(strconv.FormatFloat(weight, 'e', 5, 64), 64)
	if err != nil {
		return weight // rounding up passed the largest number
	}
	return short
}

// WeightAt returns what source → target weighed at one of the steps, or nil if there was no such link or it has no weight.
func (s *Stages) WeightAt(p Pair, step int) *float64 {
	link, _ := s.history.PairLinkAt(p.Edge(), step)
	if ratio := link.Weights[s.index(p)]; ratio > 0 {
		return new(s.inUsersUnit(ratio))
	}
	return nil
}

func (s *Stages) inUsersUnit(ratio float32) float64 {
	return rounded(min(float64(ratio)*s.history.Stats().Unit(), math.MaxFloat64))
}

// StepWeight is a link's weight at one step, to six digits.
type StepWeight struct {
	Step   int
	Weight float64
}

// Past is a pair's links, oldest first.
type Past struct {
	Linked, Reverse []engine.Run // of source → target, and of target → source
	Weights         []StepWeight // of source → target, if the network has weights
}

// Past returns a pair's, in O(steps).
func (s *Stages) Past(p Pair) Past {
	past, index := Past{Linked: []engine.Run{}, Reverse: []engine.Run{}}, s.index(p)
	for step, link := range s.history.PairLinks(p.Edge()) {
		if link.Has(index) {
			past.Linked = engine.AppendStep(past.Linked, int32(step))
		}
		if link.Has(1 - index) {
			past.Reverse = engine.AppendStep(past.Reverse, int32(step))
		}
		if ratio := link.Weights[index]; ratio > 0 {
			past.Weights = append(past.Weights, StepWeight{step, s.inUsersUnit(ratio)})
		}
	}
	return past
}
