package graphxml

import (
	"cmp"
	"strings"

	"github.com/linkcast/linkcast/internal/fault"
	"github.com/linkcast/linkcast/internal/graphio/dates"
	"github.com/linkcast/linkcast/internal/graphio/xmlscan"
)

// readGEXF reads a child of <gexf>, in any of the versions 1.1 to 1.3.
func (d *document) readGEXF(graph xmlscan.Element) error {
	if graph.Name.Local != "graph" {
		return nil
	}
	d.graphs++
	return d.readGEXFParts(cmp.Or(graph.Get("defaultedgetype"), "undirected"))
}

// readGEXFParts reads the declarations, nodes and edges within the current element.
func (d *document) readGEXFParts(edgeType string) error {
	return d.each(func(e xmlscan.Element) error {
		switch e.Name.Local {
		case "attributes":
			if e.Get("class") != "edge" {
				return nil
			}
			return d.each(func(a xmlscan.Element) error { return d.declare(a.Get("id"), cmp.Or(a.Get("title"), a.Get("id"))) })
		case "nodes", "edges":
			return d.readGEXFParts(edgeType)
		case "node":
			return d.readGEXFNode(e, edgeType)
		case "edge":
			return d.readGEXFEdge(e, cmp.Or(e.Get("type"), edgeType) != "directed")
		default:
			return nil
		}
	})
}

func (d *document) readGEXFNode(e xmlscan.Element, edgeType string) (err error) {
	n := node{nodeKey: nodeKey{d.graphs, e.Get("id")}, label: e.Get("label"), line: d.in.Line()}
	n.spells, err = d.readSpells(e, func(child xmlscan.Element) error {
		if child.Name.Local == "nodes" || child.Name.Local == "edges" { // a hierarchy
			return d.readGEXFParts(edgeType)
		}
		return nil
	})
	d.nodes = append(d.nodes, n)
	return err
}

func (d *document) readGEXFEdge(e xmlscan.Element, undirected bool) error {
	link, err := d.newEdge(e, undirected)
	if err != nil {
		return err
	}
	link.weight = e.Get("weight")
	link.spells, err = d.readSpells(e, func(child xmlscan.Element) error {
		if child.Name.Local != "attvalues" {
			return nil
		}
		return d.each(func(v xmlscan.Element) error { return d.readValue(&link, v) })
	})
	d.edges = append(d.edges, link)
	return err
}

func (d *document) readValue(link *edge, v xmlscan.Element) error {
	id := cmp.Or(v.Get("for"), v.Get("id"))
	column, declared := d.columnOf[id]
	if id != "weight" && (!declared || !strings.EqualFold(d.attributes[column].title, "weight")) {
		if declared {
			link.values = append(link.values, value{column, v.Get("value")})
		}
		return nil
	}
	spells, err := d.spellsOf(v)
	if len(spells) == 0 {
		link.weight = v.Get("value")
	}
	for _, s := range spells {
		s.weight = v.Get("value")
		link.weights = append(link.weights, s)
	}
	return err
}

// readSpells reads an element to its end, and passes the children that are not about time to other.
// Where it has <spells>, its own start and end only bound them.
func (d *document) readSpells(e xmlscan.Element, other func(xmlscan.Element) error) ([]spell, error) {
	own, err := d.spellsOf(e)
	if err != nil {
		return nil, err
	}
	var listed []spell
	err = d.each(func(child xmlscan.Element) error {
		if child.Name.Local != "spells" && child.Name.Local != "slices" { // the name in version 1.1
			return other(child)
		}
		return d.each(func(s xmlscan.Element) error {
			spells, err := d.spellsOf(s)
			listed = append(listed, spells...)
			return err
		})
	})
	if len(listed) > 0 {
		return listed, err
	}
	return own, err
}

// spellsOf returns the times in an element's attributes.
func (d *document) spellsOf(e xmlscan.Element) (spells []spell, err error) {
	s := spell{start: cmp.Or(e.Get("start"), e.Get("startopen")), end: cmp.Or(e.Get("end"), e.Get("endopen")), excludesEnd: e.Get("endopen") != ""}
	if s.start+s.end != "" {
		spells = append(spells, newInterval(s))
	}
	if moment := e.Get("timestamp"); moment != "" {
		spells = append(spells, newInstant(moment))
	}
	for _, name := range []string{"timestamps", "intervals"} {
		set := e.Get(name)
		groups, ok := dates.ParseSet([]byte(set))
		for _, g := range groups {
			if name == "intervals" && len(g.Times) == 2 {
				spells = append(spells, newInterval(spell{start: string(g.Times[0]), end: string(g.Times[1]), excludesEnd: g.ExcludesEnd}))
				continue
			}
			ok = ok && name == "timestamps"
			for _, moment := range g.Times {
				spells = append(spells, newInstant(string(moment)))
			}
		}
		if set != "" && !ok {
			return nil, fault.New(fault.Malformed, "invalid_time", "line %d: %s=%.60q is not a set of times as Gephi writes it", d.in.Line(), name, set)
		}
	}
	return spells, nil
}
