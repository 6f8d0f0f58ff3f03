package linkfeatures

import (
	"fmt"

	"github.com/linkcast/linkcast/internal/adaptive/features"
	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/linkstats"
)

// What is known of a node's weights.
const (
	strength        = iota // log of their recent sum
	strengthTrend          // that of the newest step, less the long-run one
	meanWeight             // mean of their logarithms
	meanFirstWeight        // the same for first links
	strengthColumns
)

// The columns of a pair. If it has two directions, these are of the one with the greater recent total.
const (
	newestWeight = iota
	lowWeight
	highWeight
	usualWeight
	totalWeight
	weightTrend
	reverseTotal
	leastWeight
	stronger
	weaker        = stronger + strengthColumns
	weightColumns = weaker + strengthColumns
)

var weightFeatures = func() [weightColumns]features.Feature {
	var list [weightColumns]features.Feature
	for i, name := range [stronger]string{"weight_newest", "weight_low", "weight_high", "weight_usual", "weight_total", "weight_trend", "weight_reverse", "weight_least"} {
		list[i] = features.New(name, LinkWeight)
	}
	for i, name := range [strengthColumns]string{"strength", "strength_trend", "mean_weight", "mean_first_weight"} {
		list[stronger+i], list[weaker+i] = features.New("stronger_"+name, NodeStrength), features.New("weaker_"+name, NodeStrength)
	}
	return list
}()

type weights struct {
	stats *linkstats.Stats
	scale linkstats.Scale
	nodes [][strengthColumns]float32
}

func newWeights(stats *linkstats.Stats) features.Describer {
	w := &weights{stats, stats.Scale(), make([][strengthColumns]float32, stats.Nodes())}
	for node := range w.nodes {
		sums, scale := stats.All(int32(node)), w.scale
		w.nodes[node] = [strengthColumns]float32{
			strength:        float32(2 * scale.Total(sums.Strength[linkstats.Fast])),
			strengthTrend:   float32(2 * (scale.Total(sums.Strength[linkstats.Now]) - scale.Total(sums.Strength[linkstats.Slow]/10))),
			meanWeight:      float32(2 * scale.Spreads(scale.MeanWeight(&sums))),
			meanFirstWeight: float32(2 * scale.Spreads(scale.MeanFirstWeight(&sums))),
		}
	}
	return w
}

func (w *weights) Describe(x []float32, pair graph.Edge) {
	a, b := &w.nodes[pair.U], &w.nodes[pair.V]
	if a[strength] < b[strength] {
		a, b = b, a
	}
	copy(x[stronger:], a[:])
	copy(x[weaker:], b[:])
	main, reverse := w.byTotal(pair)
	if main.Links == 0 {
		return
	}
	now, newest := int32(w.stats.Step()), float32(w.scale.Standard(main.Newest))
	x[newestWeight], x[lowWeight], x[highWeight] = 2*newest, 2*min(newest+0.5, 0), 2*max(newest-0.5, 0)
	x[usualWeight], x[totalWeight] = float32(2*w.scale.Standard(main.Slow)), float32(4*w.scale.Total(main.TotalAt(now)))
	x[weightTrend] = float32(2 * w.scale.Spreads(float64(main.Newest-main.Previous)))
	x[leastWeight] = 2 / (1 + 2*(main.Newest-float32(w.scale.Least)))
	if reverse.Links > 0 {
		x[reverseTotal] = float32(2 * (w.scale.Total(reverse.TotalAt(now)) - w.scale.Total(0)))
	}
}

// byTotal returns a pair's directions, the one with the greater recent total first.
func (w *weights) byTotal(pair graph.Edge) (main, reverse *linkstats.Weights) {
	records, now := w.stats.Pair(pair).Weights, int32(w.stats.Step())
	if records[0].Links == 0 || records[0].TotalAt(now) < records[1].TotalAt(now) {
		return records[1], records[0]
	}
	return records[0], records[1]
}

func (w *weights) Fact(factor features.Factor, pair graph.Edge, ids []string) string {
	if factor == NodeStrength {
		total := func(node int32) float64 { return float64(w.stats.All(node).Strength[linkstats.Now]) * w.stats.Unit() }
		return fmt.Sprintf("at the last step the links of %s weighed %.4g in all, and those of %s %.4g", ids[pair.U], total(pair.U), ids[pair.V], total(pair.V))
	}
	main, _ := w.byTotal(pair)
	if main.Links == 0 {
		return fmt.Sprintf("%s and %s have had 0 links, and so no weight", ids[pair.U], ids[pair.V])
	}
	return fmt.Sprintf("the link of %s and %s last weighed %.4g, where a typical link weighs %.4g",
		ids[pair.U], ids[pair.V], w.stats.Weight(float64(main.Newest)), w.stats.Weight(w.scale.Level))
}
