// Package learned serves package adaptive as a model.
package learned

import (
	"context"

	"github.com/linkcast/linkcast/internal/adaptive"
	"github.com/linkcast/linkcast/internal/adaptive/features"
	"github.com/linkcast/linkcast/internal/adaptive/horizon"
	"github.com/linkcast/linkcast/internal/adaptive/linkfeatures"
	"github.com/linkcast/linkcast/internal/forecast/closedform"
	"github.com/linkcast/linkcast/internal/forecast/model"
)

// Name is the model's.
const Name model.Name = "adaptive"

// Part names the one-step model's part of a step's state.
const Part = "adaptive"

// Model is the adaptive model.
type Model struct{}

// Name implements model.Model.
func (Model) Name() model.Name { return Name }

// Open implements model.Model.
func (Model) Open(b model.Basis, stored model.State) (model.Forecaster, error) {
	shortlist, err := closedform.Shortlist(stored, b.History.Nodes())
	if err != nil {
		return nil, err
	}
	weights := new(adaptive.Model)
	data, found := stored[Part]
	if found {
		if err := weights.UnmarshalBinary(data); err != nil {
			return nil, err
		}
	}
	horizons, retired, err := openHorizons(stored)
	if err != nil {
		return nil, err
	}
	f := newForecaster(b, weights, horizons, shortlist)
	f.stale = stored != nil && !found && b.History.Step() > 1
	if found {
		f.stale = weights.Retired(linkfeatures.Set(b.Links.Kind())) || retired
	}
	return f, nil
}

// NewLearner implements model.Model.
func (Model) NewLearner() model.Learner { return new(learner) }

// Demand implements model.Model.
func (Model) Demand(before, after model.Size) model.Demand {
	set := linkfeatures.Set(after.Kind)
	return model.Demand{
		Kept: features.StateBytes(after.Nodes-before.Nodes, after.EverLinked-before.EverLinked) + linkfeatures.Bytes(after.Kind, after.Nodes-before.Nodes) +
			adaptive.PresentPairsBytes(after.Nodes, after.EverLinked) - adaptive.PresentPairsBytes(before.Nodes, before.EverLinked) +
			adaptive.LearnerBytes(set, after.Nodes, after.EverLinked, before.Steps) + recentBytes(after),
		Scratch:   adaptive.StepBytes(set, after.Nodes, after.EverLinked) + linkfeatures.Bytes(after.Kind, after.Nodes),
		Stored:    adaptive.ModelBytes(set) + horizon.ModelBytes,
		PerMember: horizon.ExampleBytes,
	}
}

type learner struct {
	adaptive.Learner
	recent recentSummaries
}

func (l *learner) Bytes() int64 { return l.Learner.Bytes() + l.recent.bytes() }

func (l *learner) Learn(ctx context.Context, last model.Forecaster, t *model.Transition) (model.Forecaster, error) {
	before := last.(*forecaster)
	if t.Eligible == nil {
		return newForecaster(t.Next, before.weights, before.horizons, t.Shortlist), nil
	}
	t.Enter("learn")
	var horizons *horizon.Model
	// The horizons are learned beside the feature state, while another core trains the model.
	next, present, err := l.Learner.Learn(ctx, before.weights, before.transition(t), t.Eligible.Counts, func() *features.State {
		horizons = learnHorizons(before.horizons, t.Hindcasts)
		return newState(t.Next)
	})
	if err != nil {
		return nil, err
	}
	l.recent = l.recent.after(next.State().Summary)
	f := newForecaster(t.Next, next.Model(), horizons, t.Shortlist)
	f.next, f.present = func() adaptive.Forecaster { return next }, func() *adaptive.PresentPairs { return present }
	return f, nil
}
