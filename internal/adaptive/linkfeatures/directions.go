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
	roleColumns
)

// The columns of a pair. Its sender is the node that has sent more to the other or, in a tie, sends more at all.
const (
	mutualNewest = iota
	mutualNow
	mutualLately
	neverMutual
	unansweredNow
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
		neverMutual:   features.New("never_mutual", Reciprocity),
		unansweredNow: features.New("unanswered_now", Reciprocity),
		complement:    features.New("roles_complement", SendingAndReceiving),
	}
	for i, name := range [roleColumns]string{"sends_more", "sends_more_now", "begins_more", "replies_given", "replies_received"} {
		list[sender+i], list[receiver+i] = features.New("sender_"+name, SendingAndReceiving), features.New("receiver_"+name, SendingAndReceiving)
	}
	return list
}()

type directions struct {
	stats *linkstats.Stats
	nodes [][roleColumns]float32
}

func newDirections(stats *linkstats.Stats) features.Describer {
	d := &directions{stats, make([][roleColumns]float32, stats.Nodes())}
	for node := range d.nodes {
		out, in := stats.Sent(int32(node)), stats.Received(int32(node))
		d.nodes[node] = [roleColumns]float32{
			sendsMore:       ln((out.Links[linkstats.Slow] + 1) / (in.Links[linkstats.Slow] + 1)),
			sendsMoreNow:    ln((out.Links[linkstats.Now] + 1) / (in.Links[linkstats.Now] + 1)),
			beginsMore:      ln((out.NewPairs + 1) / (in.NewPairs + 1)),
			repliesGiven:    ln(1 + out.Replies),
			repliesReceived: ln(1 + in.Replies),
		}
	}
	return d
}

func (d *directions) Describe(x []float32, pair graph.Edge) {
	past, a, b := d.stats.Pair(pair), &d.nodes[pair.U], &d.nodes[pair.V]
	if past.Links[0] < past.Links[1] || past.Links[0] == past.Links[1] && a[sendsMore] < b[sendsMore] {
		a, b = b, a
	}
	copy(x[sender:], a[:])
	copy(x[receiver:], b[:])
	// Two nodes that only send, or only receive, have nothing for each other.
	x[complement] = min(max(-a[sendsMore]*b[sendsMore]/2, -4), 1)
	if past.Either == 0 {
		return
	}
	now, mutual := int32(d.stats.Step()), past.Recent[0]&past.Recent[1]
	byAge := mutual << (now - past.Newest())
	x[mutualNewest], x[mutualNow], x[mutualLately] = float32(mutual&1), float32(byAge&1), ln(float32(1+bits.OnesCount8(uint8(byAge))))
	if min(past.Links[0], past.Links[1]) == 0 {
		x[neverMutual] = 1
		if max(past.First[0], past.First[1]) == now {
			x[unansweredNow] = 1
		}
	}
}

func (d *directions) Fact(factor features.Factor, pair graph.Edge, ids []string) string {
	if factor == Reciprocity {
		past := d.stats.Pair(pair)
		return fmt.Sprintf("%s has linked to %s at %s, and %[2]s to %[1]s at %[4]s", ids[pair.U], ids[pair.V], steps(past.Links[0]), steps(past.Links[1]))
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
