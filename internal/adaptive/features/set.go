package features

import (
	"slices"

	"github.com/linkcast/linkcast/internal/adaptive/dense"
	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/graph"
)

// ID is how a stored model refers to a feature. A release that changes a feature's
// value for any pair must raise its version, which retires the old one.
type ID struct {
	Name    string // at most 255 bytes
	Version uint8
}

// Feature is one number that describes a pair.
type Feature struct {
	ID
	Factor Factor
}

// New returns the first version of a feature.
func New(name string, factor Factor) Feature { return Feature{ID{name, 1}, factor} }

// Factor is a group of features that a user would name as one thing. Its value is a stable name in the API.
type Factor string

// The factors of the features that every network has.
const (
	NetworkLevel    Factor = "network_level"
	PairHistory     Factor = "pair_history"
	Geometry        Factor = "geometry"
	SharedPartners  Factor = "shared_partners"
	NodeActivity    Factor = "node_activity"
	NewPartners     Factor = "new_partners"
	LinkTurnover    Factor = "link_turnover"
	NodeStanding    Factor = "node_standing"
	PartnerActivity Factor = "partner_activity"
	Cycle           Factor = "cycle"
	TwoSides        Factor = "two_sides"
)

// Extension adds features that only some networks have, such as those of weights.
type Extension interface {
	// Features lists them. Their factors are the extension's own.
	Features() []Feature
	// At returns them as of a history's newest step, and must use nothing later.
	// It is also asked about earlier steps, when training samples are rebuilt.
	At(h *engine.History) Describer
}

// Describer computes an extension's features at one step. It must be safe for concurrent use.
type Describer interface {
	// Describe fills in x, which is zeroed and has a place for each feature.
	Describe(x []float32, pair graph.Edge)
	// Fact words one of the extension's factors for a pair, with its nodes' ids and its numbers.
	Fact(factor Factor, pair graph.Edge, ids []string) string
}

// Set is a network's features in the order of its vectors: those of every pair,
// then the extensions', and last those of the whole network, which are the same for all pairs.
type Set []Feature

var plain = Set(slices.Concat(pairFeatures(), networkFeatures[:]))

// NewSet returns the features of a network with the given extensions. It must not be changed.
func NewSet(extensions ...Extension) Set {
	set := plain
	for _, e := range extensions {
		set = slices.Concat(set[:set.Pairwise()], e.Features(), networkFeatures[:])
	}
	return set
}

// Pairwise is the number of leading features that differ from pair to pair.
func (s Set) Pairwise() int { return len(s) - networkColumns }

// Width is the length of a vector: the features, padded with zeros for the vector kernels.
func (s Set) Width() int { return dense.Pad(len(s)) }

// IDs returns the features' names and versions.
func (s Set) IDs() []ID {
	ids := make([]ID, len(s))
	for i, f := range s {
		ids[i] = f.ID
	}
	return ids
}
