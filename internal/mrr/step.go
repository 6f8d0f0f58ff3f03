package mrr

import (
	"math/rand/v2"
	"slices"

	"github.com/linkcast/linkcast/internal/forecast"
	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/sample"
)

// Tally is each model's mean over the steps so far. The zero value is ready.
type Tally struct {
	means map[forecast.ModelName]Mean
	// Sampled says that at some step only a sample of the sources was ranked.
	Sampled bool
}

// Of returns a model's mean, or nil if it has none.
func (t *Tally) Of(model forecast.ModelName) *float64 { return t.means[model].Value() }

// AddStep ranks the links between known nodes of the step after v, by each of its
// models and the baseline. A link's negatives are the other known nodes that are
// present, or MaxNegatives of them drawn at random.
//
// It computes about so many forecasts for each model. If all sources would take
// more, it samples them in proportion to their links.
func (t *Tally) AddStep(v *forecast.View, next *graph.Snapshot, forecasts int) {
	rng := rand.New(rand.NewPCG(uint64(v.Step()), 0))
	known := v.KnownAt(next)
	rng.Shuffle(len(known), func(i, j int) { known[i], known[j] = known[j], known[i] })
	sources, targets := linksAmong(next, known)
	sizes := make([]float64, len(sources))
	for i := range sizes {
		sizes[i] = float64(len(targets[i]))
	}
	affordable := max(forecasts/max(min(len(known), MaxNegatives), 1), 1)
	t.Sampled = t.Sampled || len(sources) > affordable
	if t.means == nil {
		t.means = map[forecast.ModelName]Mean{}
	}
	sample.Systematic(rng, sizes, affordable, func(i int, chance float64) {
		others := negatives(v, sources[i], targets[i], known, rng.IntN(len(known)))
		for _, model := range append(v.Settings().Models(), forecast.Baseline) {
			mean, scores := t.means[model], probabilities(v, model, sources[i], others)
			for _, score := range probabilities(v, model, sources[i], targets[i]) {
				mean.add(score, scores, 1/chance)
			}
			t.means[model] = mean
		}
	})
}

// linksAmong returns the nodes that link to some of the given ones, and for each
// its sorted targets. A link without direction or sides counts from both ends.
func linksAmong(s *graph.Snapshot, nodes []string) (sources []string, targets [][]string) {
	wanted, bySource := make([]bool, len(s.Nodes)), make([][]string, len(s.Nodes))
	for _, id := range nodes {
		if i, found := slices.BinarySearch(s.Nodes, id); found {
			wanted[i] = true
		}
	}
	for a := range s.Arcs() {
		if !wanted[a.Source] || !wanted[a.Target] {
			continue
		}
		bySource[a.Source] = append(bySource[a.Source], s.Nodes[a.Target])
		if !s.Kind.Directed && !s.Kind.Bipartite {
			bySource[a.Target] = append(bySource[a.Target], s.Nodes[a.Source])
		}
	}
	for i, ids := range bySource {
		if len(ids) > 0 {
			slices.Sort(ids)
			sources, targets = append(sources, s.Nodes[i]), append(targets, ids)
		}
	}
	return sources, targets
}

// negatives takes, from some place in the shuffled nodes on, those that a source could have linked to but did not.
func negatives(v *forecast.View, source string, linked, shuffled []string, from int) (others []string) {
	for k := 0; k < len(shuffled) && len(others) < MaxNegatives; k++ {
		id := shuffled[(from+k)%len(shuffled)]
		if _, found := slices.BinarySearch(linked, id); !found && v.CanLink(source, id) {
			others = append(others, id)
		}
	}
	return others
}
