package graphxml

import (
	"strings"

	"github.com/linkcast/linkcast/internal/fault"
	"github.com/linkcast/linkcast/internal/graphio/xmlscan"
)

// readGraphML reads the content of <graphml>. GraphML has no times of its own, so they are among the edges' attributes.
func (d *document) readGraphML() error {
	nameKey := ""
	return d.each(func(e xmlscan.Element) error {
		switch title, domain := e.Get("attr.name"), e.Get("for"); {
		case e.Name.Local == "graph":
			d.graphs++
			return d.readGraph(e, nameKey)
		case e.Name.Local != "key" || title == "": // yEd's keys for drawing have no name
		case domain == "node" && (title == "name" || nameKey == "" && strings.EqualFold(title, "label")):
			nameKey = e.Get("id")
		case domain == "edge" || domain == "all" || domain == "":
			return d.declare(e.Get("id"), title)
		}
		return nil
	})
}

// readGraph adds the graphs within nodes, which yEd makes of groups, to the one around them.
func (d *document) readGraph(graph xmlscan.Element, nameKey string) error {
	undirected := graph.Get("edgedefault") == "undirected"
	return d.each(func(e xmlscan.Element) error {
		switch e.Name.Local {
		case "node":
			return d.readGraphMLNode(e, nameKey)
		case "edge":
			return d.readGraphMLEdge(e, e.Get("directed") == "false" || undirected && e.Get("directed") != "true")
		case "hyperedge":
			return fault.New(fault.Malformed, "unsupported_format", "line %d: a hyperedge joins any number of nodes, and a link two; export the pairs instead", d.in.Line())
		default:
			return nil
		}
	})
}

func (d *document) readGraphMLNode(e xmlscan.Element, nameKey string) error {
	n := node{nodeKey: nodeKey{d.graphs, e.Get("id")}, line: d.in.Line()}
	err := d.each(func(child xmlscan.Element) (err error) {
		switch {
		case child.Name.Local == "graph":
			err = d.readGraph(child, nameKey)
		case child.Name.Local == "data" && child.Get("key") == nameKey:
			n.label, err = d.in.Children(nil)
		}
		return err
	})
	d.nodes = append(d.nodes, n)
	return err
}

func (d *document) readGraphMLEdge(e xmlscan.Element, undirected bool) error {
	link, err := d.newEdge(e, undirected)
	if err != nil {
		return err
	}
	err = d.each(func(child xmlscan.Element) error {
		column, declared := d.columnOf[child.Get("key")]
		if child.Name.Local != "data" || !declared {
			return nil
		}
		text, err := d.in.Children(nil)
		link.values = append(link.values, value{column, strings.TrimSpace(text)})
		return err
	})
	d.edges = append(d.edges, link)
	return err
}
