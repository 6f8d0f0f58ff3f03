// Package graphxml reads GEXF and GraphML as tables, with a row for each spell of each edge.
//
// The columns are source and target, then weight and the times where the file has any, and then
// the edges' own attributes. A node that could be present without an edge has a row of its own, from itself to itself.
package graphxml

import (
	"cmp"

	"github.com/linkcast/linkcast/internal/fault"
	"github.com/linkcast/linkcast/internal/graphio/decode"
	"github.com/linkcast/linkcast/internal/graphio/table"
	"github.com/linkcast/linkcast/internal/graphio/xmlscan"
)

// maxAttributes is how many of the edges' attributes become columns. Roles are not looked for beyond them.
const maxAttributes = table.MaxProfiled

// document is a file's graphs. It is held whole, since only its end tells which columns
// it has, and GraphML may declare a node after its edges. It is smaller than the XML.
type document struct {
	in         *xmlscan.Scanner
	graphs     int // at the top level; several are the steps of a series
	nodes      []node
	edges      []edge
	attributes []attribute
	columnOf   map[string]int // by an attribute's id
}

type attribute struct{ title, byDefault string }

type node struct {
	nodeKey
	label  string
	spells []spell
	line   int
}

type nodeKey struct {
	graph int
	id    string
}

type edge struct {
	graph          int
	source, target string
	undirected     bool
	weight         string
	spells         []spell
	weights        []spell // where the weight changes over time
	values         []value
	line           int
}

type value struct {
	column int
	text   string
}

// Open reads a text that is XML. For a directed network, an undirected edge gives a link each way.
func Open(text *decode.Text, decoder *decode.Decoder, directed bool) (*table.Table, error) {
	d := &document{in: xmlscan.New(text, text.Encoding != ""), columnOf: map[string]int{}}
	text.Encoding = cmp.Or(text.Encoding, "utf-8")
	format := ""
	_, err := d.in.Children(func(root xmlscan.Element) error {
		switch root.Name.Local {
		case "gexf":
			format = "GEXF"
			return d.each(d.readGEXF)
		case "graphml":
			format = "GraphML"
			return d.readGraphML()
		default:
			return decode.Unsupported("XML or HTML, but neither GraphML nor GEXF (perhaps an error page)")
		}
	})
	if err == nil && format == "" {
		err = fault.New(fault.Malformed, "malformed_xml", "the XML has no element; export or copy the file again")
	}
	if err != nil {
		return nil, err
	}
	return d.table(format, decoder, directed)
}

func (d *document) each(visit func(xmlscan.Element) error) error {
	_, err := d.in.Children(visit)
	return err
}

// declare makes a column of an attribute of edges.
func (d *document) declare(id, title string) error {
	byDefault := ""
	err := d.each(func(child xmlscan.Element) (err error) {
		if child.Name.Local == "default" {
			byDefault, err = d.in.Children(nil)
		}
		return err
	})
	if len(d.attributes) < maxAttributes && title != "networkx_key" {
		d.columnOf[id], d.attributes = len(d.attributes), append(d.attributes, attribute{title, byDefault})
	}
	return err
}

func (d *document) newEdge(e xmlscan.Element, undirected bool) (edge, error) {
	source, target := e.Get("source"), e.Get("target")
	if source == "" || target == "" {
		return edge{}, fault.New(fault.Malformed, "malformed_row", "line %d: the edge lacks its source or its target", d.in.Line())
	}
	return edge{graph: d.graphs, source: source, target: target, undirected: undirected, line: d.in.Line()}, nil
}
