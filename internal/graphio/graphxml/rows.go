package graphxml

import (
	"cmp"
	"io"
	"regexp"
	"slices"
	"strconv"

	"github.com/linkcast/linkcast/internal/graphio/decode"
	"github.com/linkcast/linkcast/internal/graphio/table"
	"github.com/linkcast/linkcast/internal/graphio/vocab"
	"github.com/linkcast/linkcast/internal/phrase"
)

// A few bytes of XML can make many rows or long ones, so these count against the limit on the input too.
const (
	inheritedSpellBytes = 8   // for each spell that an edge takes from its nodes
	freeRowBytes        = 256 // beyond this a row is charged, since it may repeat a default or a value of its edge
)

// row is one spell of an edge.
type row struct {
	*edge
	spell
}

type column struct {
	heading string
	cell    func(row) string
}

// rows yields the rows of a document.
type rows struct {
	waiting []row
	columns []column
	cells   [][]byte
	decoder *decode.Decoder
}

func (d *document) table(format string, decoder *decode.Decoder, directed bool) (*table.Table, error) {
	naming := d.nameNodes()
	all, err := d.edgeRows(decoder, directed)
	if err != nil {
		return nil, err
	}
	r := &rows{columns: d.columns(all), decoder: decoder}
	headings := make([]string, len(r.columns))
	for i, c := range r.columns {
		headings[i] = c.heading
	}
	lone := d.nodeRows(headings)
	all = append(all, lone...)
	r.waiting, r.cells = all, make([][]byte, len(headings))
	t, err := table.New(format, headings, r)
	if err != nil {
		return nil, err
	}
	if naming != "" {
		t.Note("%s", naming)
	}
	if len(lone) > 0 {
		t.Note("%s only mark a node as present, and are counted among the self-loops", phrase.Count(len(lone), "row"))
	}
	return t, nil
}

var generatedID = regexp.MustCompile(`^n\d+$`)

// nameNodes replaces ids that only number the nodes of one file, as igraph's do, by the nodes'
// names. With them the files of a series would not agree on who is who. It returns any note.
func (d *document) nameNodes() string {
	names, taken, generated, differs := map[nodeKey]string{}, map[nodeKey]bool{}, true, false
	for _, n := range d.nodes {
		name := nodeKey{n.graph, n.label}
		generated = generated && generatedID.MatchString(n.id) && n.label != "" && !taken[name]
		differs = differs || n.label != "" && n.label != n.id
		names[n.nodeKey], taken[name] = n.label, true
	}
	switch {
	case !differs:
		return ""
	case !generated:
		return "nodes were named by their ids, and not by their labels"
	}
	for i, n := range d.nodes {
		d.nodes[i].id = n.label
	}
	for i := range d.edges {
		e := &d.edges[i]
		e.source, e.target = cmp.Or(names[nodeKey{e.graph, e.source}], e.source), cmp.Or(names[nodeKey{e.graph, e.target}], e.target)
	}
	return "the ids n0, n1 and so on only number the nodes, so their names were used"
}

func (d *document) edgeRows(decoder *decode.Decoder, directed bool) (all []row, err error) {
	present := map[nodeKey][]spell{}
	for _, n := range d.nodes {
		slices.SortStableFunc(n.spells, byStart)
		present[n.nodeKey] = n.spells
	}
	for i := range d.edges {
		e := &d.edges[i]
		source, target := present[nodeKey{e.graph, e.source}], present[nodeKey{e.graph, e.target}]
		if e.spells == nil && e.weights == nil {
			if err := decoder.Charge(int64(inheritedSpellBytes * (len(source) + len(target)))); err != nil {
				return nil, err
			}
		}
		spells, ways := e.when(source, target), []*edge{e}
		if spells == nil {
			spells = []spell{{}}
		}
		if directed && e.undirected && e.source != e.target {
			back := *e
			back.source, back.target = e.target, e.source
			ways = append(ways, &back)
		}
		for _, way := range ways {
			for _, s := range spells {
				all = append(all, row{way, s})
			}
		}
	}
	return all, nil
}

// columns returns those in which some row has a value.
func (d *document) columns(all []row) []column {
	some := func(test func(row) bool) bool { return slices.ContainsFunc(all, test) }
	columns := []column{{"source", func(r row) string { return r.source }}, {"target", func(r row) string { return r.target }}}
	if some(func(r row) bool { return r.spell.weight+r.edge.weight != "" }) {
		columns = append(columns, column{"weight", func(r row) string { return cmp.Or(r.spell.weight, r.edge.weight, "1") }})
	}
	switch start, end := func(r row) string { return r.start }, func(r row) string { return r.end }; {
	case !some(func(r row) bool { return r.start+r.end != "" }):
		if d.graphs > 1 {
			columns = append(columns, column{"step", func(r row) string { return strconv.Itoa(r.graph) }})
		}
	case !some(func(r row) bool { return !r.instant }):
		columns = append(columns, column{"time", start})
	case some(func(r row) bool { return r.excludesEnd }) && !some(func(r row) bool { return r.end != "" && !r.excludesEnd }):
		columns = append(columns, column{"start", start}, column{"endopen", end})
	default:
		columns = append(columns, column{"start", start}, column{"end", end})
	}
	for i, a := range d.attributes {
		byDefault := a.byDefault
		if vocab.Weight.Rank(a.title) == vocab.Exact {
			byDefault = cmp.Or(byDefault, "1") // Gephi and networkx take a missing weight so
		}
		given := func(r row) int { return slices.IndexFunc(r.values, func(v value) bool { return v.column == i }) }
		if some(func(r row) bool { return given(r) >= 0 }) {
			columns = append(columns, column{a.title, func(r row) string {
				if at := given(r); at >= 0 {
					return r.values[at].text
				}
				return byDefault
			}})
		}
	}
	return columns
}

// nodeRows marks nodes as present: for their spells where they have any, and otherwise, if they have no
// edge, throughout. Among edges that are events, a node without times has no step to be present in.
func (d *document) nodeRows(headings []string) (all []row) {
	events := slices.ContainsFunc(headings, func(heading string) bool {
		return vocab.Time.Rank(heading) != vocab.Unnamed || vocab.Period.Rank(heading) != vocab.Unnamed || heading == "step" && d.graphs == 1
	})
	intervals := slices.Contains(headings, "start")
	linked := map[nodeKey]bool{}
	for _, e := range d.edges {
		linked[nodeKey{e.graph, e.source}], linked[nodeKey{e.graph, e.target}] = true, true
	}
	for _, n := range d.nodes {
		self := &edge{graph: n.graph, source: n.id, target: n.id, line: n.line}
		for _, s := range n.spells {
			if intervals || s.instant && slices.Contains(headings, "time") {
				all = append(all, row{self, s})
			}
		}
		if (intervals || !events) && n.id != "" && !linked[n.nodeKey] && (n.spells == nil || !intervals) {
			all = append(all, row{edge: self})
		}
	}
	return all
}

func (r *rows) Next() ([][]byte, int, error) {
	if len(r.waiting) == 0 {
		return nil, 0, io.EOF
	}
	next := r.waiting[0]
	r.waiting = r.waiting[1:]
	size := 0
	for i, c := range r.columns {
		r.cells[i] = append(r.cells[i][:0], c.cell(next)...)
		size += len(r.cells[i])
	}
	return r.cells, next.line, r.decoder.Charge(int64(max(0, size-freeRowBytes)))
}
