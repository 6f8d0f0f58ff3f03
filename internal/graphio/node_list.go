package graphio

import (
	"regexp"
	"slices"
	"strings"

	"github.com/linkcast/linkcast/internal/graphio/table"
	"github.com/linkcast/linkcast/internal/graphio/vocab"
)

// nodeListName matches the name of a file that describes nodes, such as nodes.csv or week1_vertices.txt.
var nodeListName = regexp.MustCompile(`(?i)(^|[^a-z])(nodes?|node_?(list|labels|attributes|features)|vertices|vertex|attributes|labels|metadata|knoten|nodos|noeuds|sommets)([^a-z]|$)`)

// listsNodes reports whether a table has a row for each node, with its attributes. No value of
// its first column comes twice, and either its name or its first heading says what it is.
func listsNodes(name string, t *table.Table) bool {
	rows, first := t.Sample, t.Heading(0)
	if len(rows) == 0 || vocab.NamesEnds(t.Headings) || vocab.HasPair(t.Headings) {
		return false
	}
	if t.Headings == nil && len(rows) > 1 && vocab.NodeID.Rank(rows[0].Cell(0)) >= vocab.Qualified {
		first, rows = rows[0].Cell(0), rows[1:] // a header of words above words is taken for a row
	}
	ids, second := rows.Profile(0), rows.Profile(1)
	if !ids.Unique {
		return false
	}
	if base := stem(name); nodeListName.MatchString(base) && !strings.Contains(strings.ToLower(base), "edge") {
		return true
	}
	// A file of edges may open with a column of ids too, but then two other columns share their values.
	sharing := slices.ContainsFunc(vocab.Columns(max(0, len(t.Profiles)-1)), func(c int) bool {
		return t.Profiles[c].Kind == table.Text && t.Profiles[c].Overlap(t.Profiles[c+1]) > 0
	})
	numbered := strings.ContainsAny(stem(name), "0123456789")
	return !numbered && !sharing && ids.Overlap(second) == 0 && (vocab.NodeID.Rank(first) >= vocab.Qualified || vocab.Node.Rank(first) >= vocab.Qualified)
}
