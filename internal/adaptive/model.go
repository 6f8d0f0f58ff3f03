package adaptive

import (
	"slices"

	"github.com/linkcast/linkcast/internal/adaptive/dense"
	"github.com/linkcast/linkcast/internal/adaptive/features"
	"github.com/linkcast/linkcast/internal/adaptive/logistic"
	"github.com/linkcast/linkcast/internal/adaptive/mlp"
	"github.com/linkcast/linkcast/internal/engine"
)

// Model is what has been learned up to some step. It is immutable. The zero value
// has learned nothing, and forecasts as the closed form does.
type Model struct {
	features []features.ID // by column; the MLP reads the leading ones
	classes  [engine.Classes]classModel
	mlp      mlp.MLP // with a head for each class
}

// classModel is the part of a Model for one class of pairs.
type classModel struct {
	regression logistic.Model // with the intercept 0: the blend has its own
	blend      blend
	record     record
}

// newModel returns a model that has learned nothing. The MLP reads the first so many features.
func newModel(ids []features.ID, inputs int) *Model {
	m := &Model{features: ids, mlp: mlp.New(inputs, engine.Classes)}
	for class := range m.classes {
		m.classes[class].regression = logistic.NewModel(dense.Pad(len(ids)))
	}
	return m
}

// alignedTo returns the model with the set's columns. A feature that the model lacks
// has no effect until it is learned, and one that the set lacks is held at its centre.
func (m *Model) alignedTo(set features.Set) *Model {
	ids := set.IDs()
	if slices.Equal(m.features, ids) && m.mlp.Inputs == set.Pairwise() {
		return m
	}
	aligned := newModel(ids, set.Pairwise())
	if len(m.features) == 0 {
		return aligned
	}
	for class, c := range m.classes {
		aligned.classes[class] = c
		aligned.classes[class].regression = logistic.NewModel(set.Width())
		*aligned.mlp.Bias(class), *aligned.mlp.Output(class) = *m.mlp.Bias(class), *m.mlp.Output(class)
	}
	for to, id := range ids {
		from := slices.Index(m.features, id)
		if from < 0 {
			continue
		}
		for class := range m.classes {
			old, now := &m.classes[class].regression, &aligned.classes[class].regression
			now.Centre[to], now.Coefficients[to] = old.Centre[from], old.Coefficients[from]
		}
		if from < m.mlp.Inputs && to < aligned.mlp.Inputs {
			*aligned.mlp.Weights(to) = *m.mlp.Weights(from)
		}
	}
	return aligned
}

// Retired reports whether the model learned from a feature that the set lacks. It still
// answers, with that feature held at a typical value, but should be learned again.
func (m *Model) Retired(set features.Set) bool {
	ids := set.IDs()
	return slices.ContainsFunc(m.features, func(id features.ID) bool { return !slices.Contains(ids, id) })
}

// ModelBytes is about the memory of a model with the given features.
func ModelBytes(set features.Set) int64 {
	return 2048 + int64(len(set))*24 + 4*int64(2*engine.Classes*set.Width()+(set.Pairwise()+2*engine.Classes)*mlp.Units)
}

// score takes a pair's features. It leaves them in centred, and the MLP's activations in h.
func (m *Model) score(class engine.Class, x []float32, offset float32, centred []float32, h *mlp.Hidden) score {
	regression := &m.classes[class].regression
	regression.Centred(centred, x)
	return score{linear: regression.LogOdds(centred, offset), mlp: m.mlp.Forward(int(class), centred, h)}
}

func mix(from, to, share float64) float64 { return from + share*(to-from) }
