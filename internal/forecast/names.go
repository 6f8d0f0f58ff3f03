package forecast

import (
	"fmt"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/linkcast/linkcast/internal/fault"
	"github.com/linkcast/linkcast/internal/graph"
)

// nameOverhead is what an id costs in the slice and the index, besides its text.
const nameOverhead = 48

// names numbers a network's nodes in order of arrival. Once in a View it is immutable.
type names struct {
	ids   []string
	index graph.Index
	bytes int64
}

// with returns the names after some new ids have arrived, in O(all nodes).
func (n *names) with(arrivals []string) *names {
	if len(arrivals) == 0 {
		return n
	}
	next := n.clone()
	next.add(arrivals)
	return next
}

func (n *names) clone() *names {
	return &names{ids: slices.Clip(n.ids), index: n.index.Clone(), bytes: n.bytes}
}

// add numbers new ids in place. It copies their text, which may be part of a whole decoded snapshot.
func (n *names) add(arrivals []string) {
	text := strings.Join(arrivals, "")
	if len(arrivals) == 1 {
		text = strings.Clone(text)
	}
	n.bytes += int64(len(text) + nameOverhead*len(arrivals))
	n.ids = slices.Grow(n.ids, len(arrivals))
	n.index.Grow(len(arrivals))
	for _, id := range arrivals {
		id, text = text[:len(id)], text[len(id):]
		n.index.Add(id, int32(len(n.ids)))
		n.ids = append(n.ids, id)
	}
}

// number returns the node that has exactly this id, or −1.
func (n *names) number(id string) (node int32, known bool) { return n.index.FindString(n.ids, id) }

// nameCursor looks up ids that come in sorted order. Nodes that arrived together are
// numbered in that order, so it tries the node after the last one found before the index.
type nameCursor struct {
	names *names
	next  int32
}

func (c *nameCursor) number(id string) (node int32, known bool) {
	node, known = c.next, int(c.next) < len(c.names.ids) && c.names.ids[c.next] == id
	if !known {
		node, known = c.names.number(id)
	}
	if known {
		c.next = node + 1
	}
	return node, known
}

// find looks an id up as it is, and then with its accents composed (Unicode's NFC), as the reader of files stores it.
func (n *names) find(field, id string) (int32, error) {
	node, known := n.number(id)
	if !known {
		node, known = n.number(norm.NFC.String(id))
	}
	if !known {
		return 0, fault.New(fault.NotFound, "unknown_node", "%s: no snapshot of this network has a node %.200q%s; ids must match exactly", field, id, n.prefixed(id))
	}
	return node, nil
}

// prefixed names the nodes that are an unknown id with the prefix of a side.
func (n *names) prefixed(id string) (clause string) {
	opening := ", but there is"
	for _, prefix := range []string{graph.LeftPrefix, graph.RightPrefix} {
		if _, known := n.number(prefix + id); known {
			clause += fmt.Sprintf("%s %.200q", opening, prefix+id)
			opening = " and"
		}
	}
	return clause
}

// spellingWarning names a present node whose id differs from another node's only in how its accents are encoded.
// Where nodes are kept, it does so only at the step that brings the second spelling.
func (v *View) spellingWarning(present []graph.Point) []Warning {
	for _, p := range present {
		composed := norm.NFC.String(p.ID)
		if composed == p.ID {
			continue
		}
		_, knownAsIs := v.names.number(p.ID)
		_, knownComposed := v.names.number(composed)
		_, presentComposed := slices.BinarySearchFunc(present, composed, func(q graph.Point, id string) int { return strings.Compare(q.ID, id) })
		if (knownComposed || presentComposed) && (!v.settings.KeepNodes || !knownAsIs || !knownComposed) {
			return []Warning{newWarning(WarnTwoSpellings, "%+.200q and %+.200q look alike, but are two nodes. If they are one, send ids with their accents composed (Unicode NFC)", composed, p.ID)}
		}
	}
	return nil
}
