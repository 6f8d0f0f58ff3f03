package adaptive

import (
	"iter"
	"slices"

	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/graph"
)

// partners lists, ascending, all that each node has ever linked to.
type partners struct {
	starts []int32
	others []int32
	ties   []tie // beside others
	// dilution holds, by node, one over the sum of its ties: a partner that
	// everybody shares says little.
	dilution []tie
}

// tie is the strength of a link, by three measures from 0 to 1.
type tie struct {
	fast, slow float32 // shares of recent steps
	fresh      float32 // how lately it first linked
}

func (p *partners) of(node int32) []int32   { return p.others[p.starts[node]:p.starts[node+1]] }
func (p *partners) tiesOf(node int32) []tie { return p.ties[p.starts[node]:p.starts[node+1]] }

// filing builds partners from links that come in order.
type filing struct {
	partners
	next []int32
}

func newFiling(nodes int, links iter.Seq2[graph.Edge, *engine.Link]) *filing {
	starts := make([]int32, nodes+1)
	for pair := range links {
		starts[pair.U+1]++
		starts[pair.V+1]++
	}
	for node := range nodes {
		starts[node+1] += starts[node]
	}
	return &filing{partners{starts: starts, others: make([]int32, starts[nodes]), ties: make([]tie, starts[nodes])}, slices.Clone(starts)}
}

func (f *filing) add(pair graph.Edge, t tie) {
	u, v := f.next[pair.U], f.next[pair.V]
	f.others[u], f.ties[u], f.others[v], f.ties[v] = pair.V, t, pair.U, t
	f.next[pair.U], f.next[pair.V] = u+1, v+1
}

func (f *filing) finish(tallies []tally) partners {
	f.dilution = make([]tie, len(tallies))
	for node := range tallies {
		t := &tallies[node]
		f.dilution[node] = tie{fast: 1 / (1 + t.degree[fast]), slow: 1 / (1 + t.degree[slow]), fresh: 1 / (1 + t.fresh[medium]/(1-retention[medium]))}
	}
	return f.partners
}

// overlap sums over the partners that two nodes share.
type overlap struct {
	count   int
	diluted float32 // each counts as one over its own partners: the resource-allocation index
	tie             // the same, by the strength of both ties
}

// shared takes O(d log D) for nodes with d and D partners, and O(d + D) where that is less.
func (p *partners) shared(pair graph.Edge) (o overlap) {
	few, many := pair.U, pair.V
	if len(p.of(few)) > len(p.of(many)) {
		few, many = many, few
	}
	short, long := p.of(few), p.of(many)
	count := func(i, j int) {
		o.add(&p.tiesOf(few)[i], &p.tiesOf(many)[j], &p.dilution[short[i]], len(p.of(short[i])))
	}
	if len(long) > 12*len(short) {
		for i, node := range short {
			if j, found := slices.BinarySearch(long, node); found {
				count(i, j)
			}
		}
		return o
	}
	for i, j := 0, 0; i < len(short) && j < len(long); {
		gap := short[i] - long[j]
		if gap == 0 {
			count(i, j)
		}
		// The lesser moves on, without a branch that could not be predicted.
		i, j = i+int(uint32(gap-1)>>31), j+int(uint32(-gap-1)>>31)
	}
	return o
}

// add counts a shared partner that has so many partners of its own.
func (o *overlap) add(a, b, dilution *tie, partners int) {
	o.count, o.diluted = o.count+1, o.diluted+1/float32(partners)
	o.fast += a.fast * b.fast * dilution.fast
	o.slow += a.slow * b.slow * dilution.slow
	o.fresh += (a.fresh*(b.fresh+b.fast) + b.fresh*a.fast) * dilution.fresh
}
