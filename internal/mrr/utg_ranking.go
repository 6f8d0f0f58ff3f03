package mrr

import (
	"math/rand/v2"
	"slices"

	"github.com/linkcast/linkcast/internal/forecast"
	"github.com/linkcast/linkcast/internal/graph"
)

// utgRanker ranks test links.
type utgRanker struct {
	nodes    []string
	memory   int               // snapshots before the newest that EdgeBank remembers
	lastStep map[graph.Arc]int // of each link so far
	training map[graph.Arc]bool
	rng      *rand.Rand
	means    map[forecast.ModelName]Mean
}

func newUTGRanker(nodes []string, memory int) *utgRanker {
	return &utgRanker{nodes, memory, map[graph.Arc]int{}, map[graph.Arc]bool{}, rand.New(rand.NewPCG(1, 0)), map[forecast.ModelName]Mean{}}
}

func (t *utgRanker) remember(arcs []graph.Arc, step int, training bool) {
	for _, a := range arcs {
		t.lastStep[a] = step
		if training {
			t.training[a] = true
		}
	}
}

// rank ranks the distinct links among a snapshot's sorted events, and returns their number.
func (t *utgRanker) rank(v *forecast.View, events []graph.Arc) int {
	links := slices.Compact(slices.Clone(events))
	for rest := links; len(rest) > 0; {
		end := 1
		for end < len(rest) && rest[end].Source == rest[0].Source {
			end++
		}
		t.rankSource(v, rest[:end])
		rest = rest[end:]
	}
	return len(links)
}

func (t *utgRanker) rankSource(v *forecast.View, links []graph.Arc) {
	source := links[0].Source
	scores := map[forecast.ModelName][]float64{EdgeBank: make([]float64, len(t.nodes))}
	for _, model := range v.Settings().Models() {
		scores[model] = probabilities(v, model, t.nodes[source], t.nodes)
	}
	var historical, others []int32
	for target := range int32(len(t.nodes)) {
		a := graph.Arc{Source: source, Target: target, Weight: 1}
		if step, seen := t.lastStep[a]; seen && step >= v.Step()-t.memory {
			scores[EdgeBank][target] = 1
		}
		switch {
		case slices.Contains(links, a):
		case t.training[a]:
			historical = append(historical, target)
		default:
			others = append(others, target)
		}
	}
	wanted := min(len(t.nodes), MaxNegatives)
	for _, link := range links {
		drawn := t.draw(historical, wanted/2)
		drawn = slices.Concat(drawn, t.draw(others, wanted-len(drawn)))
		for model, byTarget := range scores {
			mean, negatives := t.means[model], make([]float64, len(drawn))
			for i, target := range drawn {
				negatives[i] = byTarget[target]
			}
			mean.add(byTarget[link.Target], negatives, 1)
			t.means[model] = mean
		}
	}
}

// draw returns at most so many of the nodes, at random. It reorders them.
func (t *utgRanker) draw(nodes []int32, count int) []int32 {
	count = min(count, len(nodes))
	for i := range count {
		j := i + t.rng.IntN(len(nodes)-i)
		nodes[i], nodes[j] = nodes[j], nodes[i]
	}
	return nodes[:count]
}
