package direction

import (
	"math"

	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/linkstats"
)

// The names of the features, in the order in which the functions below return
// them. Stored models refer to them, so a feature that changes needs a new name.
var (
	pairFeatures = [...]string{"constant", "counted", "counted_reverse", "pair_links", "pair_idle", "network_mutual", "network_level"}
	// These come once for the direction itself and once for its reverse.
	historyFeatures = [...]string{"at_newest", "age_0", "age_1", "age_2", "share_fast", "share_slow", "count", "links", "idle", "just_began", "began_pair"}
	weightFeatures  = [...]string{"weight", "weight_mean", "weight_total", "weight_low"}
	// These come for what the source sends and receives, and for what the target does.
	roleFeatures = [...]string{"links_now", "links_fast", "links_slow", "first_fast", "first_slow", "one_way_now", "one_way_slow", "replies", "strength", "mean_weight"}
)

const (
	perDirection = len(historyFeatures) + len(weightFeatures)
	perNode      = 2 * len(roleFeatures)
	width        = len(pairFeatures) + 2*perDirection + 2*perNode
)

// features describe one direction of a pair. All have a scale of about 1.
type features [width]float64

func featureNames() []string {
	names := append([]string{}, pairFeatures[:]...)
	add := func(prefix string, list ...string) {
		for _, name := range list {
			names = append(names, prefix+name)
		}
	}
	for _, prefix := range []string{"own_", "reverse_"} {
		add(prefix, historyFeatures[:]...)
		add(prefix, weightFeatures[:]...)
	}
	for _, prefix := range []string{"source_sent_", "source_received_", "target_sent_", "target_received_"} {
		add(prefix, roleFeatures[:]...)
	}
	return names
}

// describer holds the features that many pairs share.
type describer struct {
	stats *linkstats.Stats
	scale linkstats.Scale
	nodes [][perNode]float32
	// The newest step against the usual, in its share of mutual links and in its number of links.
	mutual, level float64
}

func newDescriber(stats *linkstats.Stats) *describer {
	const now, fast, slow = linkstats.Now, linkstats.Fast, linkstats.Slow
	n := &stats.Network
	d := &describer{
		stats: stats, scale: stats.Scale(), nodes: make([][perNode]float32, stats.Nodes()),
		mutual: logit(mutualShare(n.Links[now], n.OneWay[now])) - logit(mutualShare(n.Links[slow], n.OneWay[slow])),
		level:  math.Log((n.Links[now]+1)/(n.Links[fast]+1)) + 1,
	}
	for node := range d.nodes {
		for role, sums := range [2]linkstats.Sums[float32]{stats.Sent(int32(node)), stats.Received(int32(node))} {
			for i, x := range d.describeRole(&sums) {
				d.nodes[node][role*len(roleFeatures)+i] = float32(x)
			}
		}
	}
	return d
}

func (d *describer) describeRole(s *linkstats.Sums[float32]) [len(roleFeatures)]float64 {
	const now, fast, slow = linkstats.Now, linkstats.Fast, linkstats.Slow
	var strength, meanWeight float64
	if d.stats.Kind.Weighted {
		strength, meanWeight = d.scale.Total(s.Strength[fast]), d.scale.Spreads(d.scale.MeanWeight(s))
	}
	return [...]float64{
		ln1p(s.Links[now]), ln1p(2 * s.Links[fast]), ln1p(s.Links[slow]), ln1p(2 * s.FirstLinks[fast]), ln1p(s.FirstLinks[slow]),
		ln1p(s.OneWay[now]), ln1p(s.OneWay[slow]), ln1p(s.Replies), strength, meanWeight,
	}
}

// describe fills in the zeroed features of both directions of a pair, and returns the log odds that they correct.
func (d *describer) describe(x *[2]features, pair graph.Edge, records linkstats.Pair, counted Shares) (offsets [2]float64) {
	var links, idle float64
	if records.Either > 0 {
		links, idle = ln1p(records.Either), ln1p(int32(d.stats.Step())-records.Newest())
	}
	for direction, share := range counted {
		offsets[direction] = min(max(logit(share), -mostCountedLogOdds), mostCountedLogOdds)
	}
	const histories, nodes = len(pairFeatures), len(pairFeatures) + 2*perDirection
	for direction := range 2 {
		own, reverse := &x[direction], &x[1-direction]
		*(*[len(pairFeatures)]float64)(own[:]) = [...]float64{1, offsets[direction], offsets[1-direction], links, idle, d.mutual, d.level}
		if records.Links[direction] > 0 {
			history, weights := d.describeHistory(records.Directions, direction), d.describeWeights(records.Weights[direction])
			copy(own[histories:], history[:])
			copy(own[histories+len(history):], weights[:])
			copy(reverse[histories+perDirection:], own[histories:histories+perDirection])
		}
		source, _ := linkstats.Ends(pair, direction)
		for i, value := range &d.nodes[source] {
			own[nodes+i], reverse[nodes+perNode+i] = float64(value), float64(value)
		}
	}
	return offsets
}

func (d *describer) describeHistory(past *linkstats.Directions, direction int) [len(historyFeatures)]float64 {
	now, first := int32(d.stats.Step()), past.First
	byAge := past.Recent[direction] << (now - past.Newest())
	share := func(retention int) float64 {
		return logit(decayedCounts(past, retention).shrunk(Shares{0.5, 0.5}, 0.5)[direction])
	}
	return [...]float64{
		float64(past.Recent[direction] & 1), float64(byAge & 1), float64(byAge >> 1 & 1), float64(byAge >> 2 & 1),
		share(fastRetention), share(slowRetention), math.Log(1 + decayed(byAge, mediumRetention)),
		ln1p(past.Links[direction]), ln1p(now - past.Last[direction]),
		indicator(first[direction] == now), indicator(first[1-direction] == 0 || first[direction] < first[1-direction]),
	}
}

func (d *describer) describeWeights(w *linkstats.Weights) (x [len(weightFeatures)]float64) {
	if w.Links == 0 {
		return x
	}
	newest := d.scale.Standard(w.Newest)
	return [...]float64{newest, d.scale.Standard(w.Slow), d.scale.Total(w.TotalAt(int32(d.stats.Step()))), min(newest+0.5, 0)}
}

func ln1p[T int32 | float32](x T) float64 { return math.Log(1 + float64(x)) }

func indicator(holds bool) float64 {
	if holds {
		return 1
	}
	return 0
}
