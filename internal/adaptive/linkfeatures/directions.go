package linkfeatures

import (
	"fmt"
	"math"
	"math/bits"

	"github.com/linkcast/linkcast/internal/adaptive/features"
	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/linkstats"
)

// What is known of a node's sending and receiving.
const (
	sendsMore       = iota // log ratio of links sent to links received
	sendsMoreNow           // the same at the newest step
	beginsMore             // the same for the links that began a pair
	repliesGiven           // log of its first links in answer to another's
	repliesReceived        // and of those that it was answered with
	answers                // log odds that a link which it receives is mutual
	isAnswered             // and that one which it sends is
	roleColumns
)

// The columns of a pair. Its sender is the node that has sent more to the other or, in a tie, sends more at all.
const (
	mutualNewest = iota
	mutualNow
	mutualLately
	mutualCount
	neverMutual
	unansweredNow
	lesserCount // of the direction with fewer links
	lesserIdle  // of the direction that has been idle for longer
	greaterShare
	lesserShare // of its source's recent links that a direction has had
	sameGroup
	complement
	sender
	receiver         = sender + roleColumns
	directionColumns = receiver + roleColumns
)

var directionFeatures = func() [directionColumns]features.Feature {
	list := [directionColumns]features.Feature{
		mutualNewest:  features.New("mutual_newest", Reciprocity),
		mutualNow:     features.New("mutual_now", Reciprocity),
		mutualLately:  features.New("mutual_lately", Reciprocity),
		mutualCount:   features.New("mutual_count", Reciprocity),
		neverMutual:   features.New("never_mutual", Reciprocity),
		unansweredNow: features.New("unanswered_now", Reciprocity),
		lesserCount:   features.New("lesser_direction_count", Reciprocity),
		lesserIdle:    features.New("lesser_direction_idle", Reciprocity),
		greaterShare:  features.New("greater_share_of_source", Reciprocity),
		lesserShare:   features.New("lesser_share_of_source", Reciprocity),
		sameGroup:     features.New("same_group", OppositeGroups),
		complement:    features.New("roles_complement", SendingAndReceiving),
	}
	for i, name := range [roleColumns]string{"sends_more", "sends_more_now", "begins_more", "replies_given", "replies_received", "answers", "is_answered"} {
		list[sender+i], list[receiver+i] = features.New("sender_"+name, SendingAndReceiving), features.New("receiver_"+name, SendingAndReceiving)
	}
	return list
}()

type directions struct {
	stats *linkstats.Stats
	nodes []nodeRoles
}

type nodeRoles struct {
	features [roleColumns]float32
	sent     float32 // links, faded at the slow rate
	group    float32 // see oppositeGroups
}

func newDirections(stats *linkstats.Stats) features.Describer {
	const now, slow = linkstats.Now, linkstats.Slow
	mutualLogOdds := func(s *linkstats.Sums[float32]) float32 {
		return ln((max(s.Links[slow]-s.OneWay[slow], 0) + 1) / (s.OneWay[slow] + 1))
	}
	d := &directions{stats, make([]nodeRoles, stats.Nodes())}
	for node, group := range oppositeGroups(stats) {
		out, in := stats.Sent(int32(node)), stats.Received(int32(node))
		d.nodes[node] = nodeRoles{sent: out.Links[slow], group: group, features: [roleColumns]float32{
			sendsMore:       ln((out.Links[slow] + 1) / (in.Links[slow] + 1)),
			sendsMoreNow:    ln((out.Links[now] + 1) / (in.Links[now] + 1)),
			beginsMore:      ln((out.NewPairs + 1) / (in.NewPairs + 1)),
			repliesGiven:    ln(1 + out.Replies),
			repliesReceived: ln(1 + in.Replies),
			answers:         mutualLogOdds(&in),
			isAnswered:      mutualLogOdds(&out),
		}}
	}
	return d
}

func (d *directions) Describe(x []float32, pair graph.Edge) {
	past, a, b := d.stats.Pair(pair), &d.nodes[pair.U], &d.nodes[pair.V]
	if past.Links[0] < past.Links[1] || past.Links[0] == past.Links[1] && a.features[sendsMore] < b.features[sendsMore] {
		a, b = b, a
	}
	copy(x[sender:], a.features[:])
	copy(x[receiver:], b.features[:])
	// Two nodes that only send, or only receive, have nothing for each other.
	x[complement] = min(max(-a.features[sendsMore]*b.features[sendsMore]/2, -4), 1)
	x[sameGroup] = 2 * a.group * b.group
	if past.Either > 0 {
		d.describeReciprocity(x, pair, past.Directions)
	}
}

func (d *directions) describeReciprocity(x []float32, pair graph.Edge, past *linkstats.Directions) {
	now, mutual := int32(d.stats.Step()), past.Recent[0]&past.Recent[1]
	byAge := mutual << (now - past.Newest())
	x[mutualNewest], x[mutualNow], x[mutualLately] = float32(mutual&1), float32(byAge&1), ln(float32(1+bits.OnesCount8(uint8(byAge))))
	share := func(direction int, source int32) float32 {
		return 4 * float32(math.Sqrt(float64(past.Faded(direction, now)/(d.nodes[source].sent+0.5))))
	}
	forward, backward := share(0, pair.U), share(1, pair.V)
	x[greaterShare], x[lesserShare] = max(forward, backward), min(forward, backward)
	if fewer := min(past.Links[0], past.Links[1]); fewer > 0 {
		x[mutualCount], x[lesserCount] = ln(float32(1+past.Links[0]+past.Links[1]-past.Either)), ln(float32(1+fewer))
		x[lesserIdle] = 2 / float32(1+now-min(past.Last[0], past.Last[1]))
		return
	}
	x[neverMutual] = 1
	if max(past.First[0], past.First[1]) == now {
		x[unansweredNow] = 1
	}
}

func (d *directions) Fact(factor features.Factor, pair graph.Edge, ids []string) string {
	switch factor {
	case Reciprocity:
		past := d.stats.Pair(pair)
		return fmt.Sprintf("%s has linked to %s at %s, and %[2]s to %[1]s at %[4]s", ids[pair.U], ids[pair.V], steps(past.Links[0]), steps(past.Links[1]))
	case OppositeGroups:
		return fmt.Sprintf("on a scale from −1 to 1 between the two groups that link most to each other, %s is at %.2f and %s at %.2f",
			ids[pair.U], d.nodes[pair.U].group, ids[pair.V], d.nodes[pair.V].group)
	}
	describe := func(node int32) string {
		return fmt.Sprintf("%s had %.0f outgoing and %.0f incoming", ids[node], d.stats.Sent(node).Links[linkstats.Now], d.stats.Received(node).Links[linkstats.Now])
	}
	return fmt.Sprintf("of the last step's links, %s, and %s", describe(pair.U), describe(pair.V))
}

func steps(n int32) string {
	if n == 1 {
		return "1 step"
	}
	return fmt.Sprintf("%d steps", n)
}

func ln(x float32) float32 { return float32(math.Log(float64(x))) }
