package direction

import (
	"math"

	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/linkstats"
)

// counted gives the closed form's shares: a pair's decayed counts of each
// direction, shrunk to what its nodes' shares of sending suggest.
type counted struct {
	step        int
	oneWay      []oneWayLinks // by node
	mutual      float64       // the network's share of links that go both ways
	firstMutual float64       // the same among the first links of pairs
	settings    [everLinkedClasses]setting
}

// oneWayLinks are a node's recent links that had no reverse.
type oneWayLinks struct{ sent, received float32 }

// setting picks one of the retentions and one of the strengths.
type setting struct{ retention, strength int }

// settingLosses holds each setting's recent log loss, beyond the best one's.
type settingLosses [len(retentions) * len(strengths)]float32

// Linked and lapsed pairs have a setting each, since a lapsed pair's counts are older.
const everLinkedClasses = 2

func everLinkedIndex(class engine.Class) int {
	if class == engine.Linked {
		return 0
	}
	return 1
}

func newCounted(stats *linkstats.Stats, m *Model) counted {
	n := &stats.Network
	c := counted{
		step:        stats.Step(),
		oneWay:      make([]oneWayLinks, stats.Nodes()),
		mutual:      mutualShare(n.Links[linkstats.Fast], n.OneWay[linkstats.Fast]),
		firstMutual: mutualShare(n.NewPairs, n.FirstOneWay),
	}
	for node := range c.oneWay {
		sent, received := stats.Sent(int32(node)), stats.Received(int32(node))
		c.oneWay[node] = oneWayLinks{sent.OneWay[linkstats.Slow] + nodePrior, received.OneWay[linkstats.Slow] + nodePrior}
	}
	for class := range c.settings {
		c.settings[class] = m.losses[class].best()
	}
	return c
}

// mutualShare takes a number of directed links, and how many of them had no reverse.
func mutualShare(links, oneWay float64) float64 {
	mutual := max(links-oneWay, 0) / 2
	return (mutual + 0.5) / (mutual + oneWay + 1)
}

// prior returns the shares that the nodes suggest.
func (c *counted) prior(pair graph.Edge, mutual float64) Shares {
	u, v := c.oneWay[pair.U], c.oneWay[pair.V]
	forward, backward := float64(u.sent)*float64(v.received), float64(v.sent)*float64(u.received)
	return Shares{mutual + (1-mutual)*forward/(forward+backward), mutual + (1-mutual)*backward/(forward+backward)}
}

func (c *counted) shares(pair graph.Edge, records linkstats.Pair) Shares {
	class := records.PairClass(c.step)
	if class == engine.NeverLinked {
		return c.prior(pair, c.firstMutual)
	}
	s := c.settings[everLinkedIndex(class)]
	return decayedCounts(records.Directions, s.retention).shrunk(c.prior(pair, c.mutual), strengths[s.strength])
}

// counts are a pair's links in each direction and in either, decayed from its newest link back.
type counts struct {
	each   [2]float64
	either float64
}

func decayedCounts(d *linkstats.Directions, retention int) counts {
	return counts{[2]float64{decayed(d.Recent[0], retention), decayed(d.Recent[1], retention)}, decayed(d.Recent[0]|d.Recent[1], retention)}
}

// shrunk adds so many links that have the prior's shares.
func (n counts) shrunk(prior Shares, strength float64) (s Shares) {
	for direction := range s {
		s[direction] = (n.each[direction] + strength*prior[direction]) / (n.either + strength)
	}
	return s
}

// decayTable holds, for each retention and each byte of a bit mask, the sum of retention^k over its set bits k.
var decayTable = func() (table [len(retentions)][4][256]float64) {
	for r, retention := range retentions {
		for k := range 32 {
			for value := range 256 {
				table[r][k/8][value] += float64(value>>(k%8)&1) * math.Pow(retention, float64(k))
			}
		}
	}
	return table
}()

func decayed(mask uint32, retention int) float64 {
	t := &decayTable[retention]
	return t[0][byte(mask)] + t[1][byte(mask>>8)] + t[2][byte(mask>>16)] + t[3][byte(mask>>24)]
}

// addLosses scores every setting on one link of an ever-linked pair.
func (c *counted) addLosses(losses *settingLosses, link linkstats.Link, records linkstats.Pair, weight float64) {
	prior := c.prior(link.Edge, c.mutual)
	for r := range retentions {
		n := decayedCounts(records.Directions, r)
		for k, strength := range strengths {
			s := n.shrunk(prior, strength)
			for direction := range s {
				if !link.Has(direction) {
					s[direction] = max(1-s[direction], leastShare)
				}
			}
			losses[r*len(strengths)+k] -= float32(weight * math.Log(s[0]*s[1]))
		}
	}
}

func (l *settingLosses) after(step *settingLosses) (next settingLosses) {
	for i := range next {
		next[i] = lossRetention*l[i] + step[i]
	}
	best := next.best()
	least := next[best.retention*len(strengths)+best.strength]
	for i := range next {
		next[i] -= least
	}
	return next
}

// best returns the setting with the least loss. The usual one wins unless another is clearly better.
func (l *settingLosses) best() setting {
	best, least := usualSetting, l[usualSetting.retention*len(strengths)+usualSetting.strength]-usualSettingLead
	for i, loss := range l {
		if loss < least {
			best, least = setting{i / len(strengths), i % len(strengths)}, loss
		}
	}
	return best
}
