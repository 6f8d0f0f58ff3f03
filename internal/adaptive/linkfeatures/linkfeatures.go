// Package linkfeatures gives the adaptive model the features of directions and
// weights. The model forecasts a link in either direction, so each feature is the
// same for a pair's two orders. Weights enter relative to the network's own.
package linkfeatures

import (
	"unsafe"

	"github.com/linkcast/linkcast/internal/adaptive/features"
	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/linkstats"
)

// The factors that these features add.
const (
	Reciprocity         features.Factor = "reciprocity"
	SendingAndReceiving features.Factor = "sending_and_receiving"
	OppositeGroups      features.Factor = "opposite_groups"
	LinkWeight          features.Factor = "link_weight"
	NodeStrength        features.Factor = "node_strength"
)

// Extensions returns those of a network. For nil, the history of a plain one, there are none.
func Extensions(h *linkstats.History) (extensions []features.Extension) {
	if h.Kind().Directed {
		extensions = append(extensions, extension{h, directionFeatures[:], newDirections})
	}
	if h.Kind().Weighted {
		extensions = append(extensions, extension{h, weightFeatures[:], newWeights})
	}
	return extensions
}

// Set returns all features of a network of some kind.
func Set(kind graph.Kind) features.Set {
	return features.NewSet(Extensions(linkstats.NewHistory(kind))...)
}

// Bytes is the memory that the extensions hold for so many nodes.
func Bytes(kind graph.Kind, nodes int) (bytes int64) {
	if kind.Directed {
		bytes += int64(unsafe.Sizeof(nodeRoles{})) * int64(nodes)
	}
	if kind.Weighted {
		bytes += 4 * strengthColumns * int64(nodes)
	}
	return bytes
}

type extension struct {
	history *linkstats.History
	list    []features.Feature
	bind    func(*linkstats.Stats) features.Describer
}

func (e extension) Features() []features.Feature { return e.list }

func (e extension) At(h *engine.History) features.Describer {
	return e.bind(e.history.StatsAt(h.Step()))
}
