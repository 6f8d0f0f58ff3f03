package graph

import (
	"cmp"
	"math"
	"strings"

	"github.com/linkcast/linkcast/internal/fault"
)

// Kind says what a network's edges carry. The zero value is a plain network.
type Kind struct {
	Directed  bool // an edge leads from its source to its target
	Weighted  bool // an edge has a positive weight
	Bipartite bool // an edge joins a node of the left side to one of the right
}

// The bits that stand for a Kind in digests and stored snapshots.
const (
	directedBit = 1 << iota
	weightedBit
	bipartiteBit

	MaxKindBits = directedBit | weightedBit | bipartiteBit
)

// Bits returns the stored form of a kind.
func (k Kind) Bits() (bits int) {
	for bit, set := range [...]bool{k.Directed, k.Weighted, k.Bipartite} {
		if set {
			bits |= 1 << bit
		}
	}
	return bits
}

// KindOf is the inverse of Kind.Bits.
func KindOf(bits int) Kind {
	return Kind{Directed: bits&directedBit != 0, Weighted: bits&weightedBit != 0, Bipartite: bits&bipartiteBit != 0}
}

// String names the kind for people.
func (k Kind) String() string {
	var words []string
	for bit, word := range [...]string{"directed", "weighted", "bipartite"} {
		if k.Bits()>>bit&1 != 0 {
			words = append(words, word)
		}
	}
	return cmp.Or(strings.Join(words, " and "), "plain")
}

// Check refuses the one combination that has no meaning.
func (k Kind) Check() error {
	if k.Directed && k.Bipartite {
		return fault.New(fault.Invalid, "invalid_setting",
			"directed and bipartite do not combine: every edge of a two-sided network already leads from left to right; leave out directed")
	}
	return nil
}

// Direction is the set of directions in which the pair of an Edge is linked.
type Direction uint8

// The directions. Their values are stored.
const (
	Forward  Direction = 1 // from U to V
	Backward Direction = 2 // from V to U
	Both               = Forward | Backward
)

// Side is a node's side in a two-sided network.
type Side uint8

// The sides. Their values are stored.
const (
	NoSide Side = iota // the snapshot lists the node, but does not show its side
	Left
	Right
)

// Assign puts a node on a side, unless it is on the other one already.
func (s *Side) Assign(side Side, id string) error {
	if *s != NoSide && *s != side {
		return fault.New(fault.Invalid, "node_on_both_sides",
			"node %.200q is on both sides of a two-sided network; write every edge as [left, right], and give each side's ids a prefix if the two are numbered alike", id)
	}
	*s = side
	return nil
}

// CheckWeight refuses a weight that is negative or not finite.
func CheckWeight(weight float64) error {
	switch {
	case !finite(weight):
		return fault.New(fault.Invalid, "invalid_weight", "the weight is %v; it must be a finite number, or 0 for no link", weight)
	case weight < 0:
		return fault.New(fault.Invalid, "negative_weight",
			"the weight is %v, but a weight is an amount and cannot be negative; for signed data, keep the positive and the negative edges as two networks, or leave out the weights to forecast links of either sign", weight)
	}
	return nil
}

// checkTotalWeight keeps every sum of one snapshot's weights finite.
func checkTotalWeight(total float64) error {
	if total > math.MaxFloat64/2 {
		return fault.New(fault.Invalid, "invalid_weight", "the weights of one snapshot add up to more than %.0e; give them in a larger unit", math.MaxFloat64/2)
	}
	return nil
}

// The prefixes that keep the ids of two sides apart, where a file numbers each side on its own.
const (
	LeftPrefix  = "left:"
	RightPrefix = "right:"
)
