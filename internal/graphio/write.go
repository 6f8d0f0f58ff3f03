package graphio

import (
	"bufio"
	"io"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/graphio/celltext"
	"github.com/linkcast/linkcast/internal/graphio/table"
	"github.com/linkcast/linkcast/internal/graphio/vocab"
)

// WriteEdges writes a snapshot as CSV that ReadSnapshot reads back as the same one, given its kind.
// A node without links is a row of its own, as a loop. An id that a spreadsheet would run as a formula
// gets an apostrophe in front, and one that the reader would alter or refuse is escaped.
func WriteEdges(w io.Writer, s *graph.Snapshot) error {
	fields, linked := csvFields(s), make([]bool, len(s.Nodes))
	out := bufio.NewWriter(w)
	row := func(source, target, weight string) {
		if s.Kind.Weighted {
			target += "," + weight
		}
		_, _ = out.WriteString(source + "," + target + "\n") // Flush reports any error
	}
	row("source", "target", "weight")
	for a := range s.Arcs() {
		source := fields[a.Source]
		if source == "source" && fields[a.Target] == "target" { // or it would pass for the header again
			source = quoteField(celltext.Escape(source))
		}
		weight := ""
		if s.Kind.Weighted {
			weight = strconv.FormatFloat(a.Weight, 'g', -1, 64)
		}
		row(source, fields[a.Target], weight)
		linked[a.Source], linked[a.Target] = true, true
	}
	for node, field := range fields {
		if !linked[node] {
			row(field, field, "1")
		}
	}
	return out.Flush()
}

// csvFields returns each node's id as a field.
func csvFields(s *graph.Snapshot) []string {
	fields, floats := make([]string, len(s.Nodes)), hasColumnOfFloats(s)
	for i, id := range s.Nodes {
		switch {
		case !readsAsWritten(id) || floats && floatPattern.MatchString(id):
			id = celltext.Escape(id)
		case celltext.IsFormula(id):
			id = "'" + id
		}
		fields[i] = quoteField(id)
	}
	return fields
}

// hasColumnOfFloats reports whether all sources or all targets are written as 12.0 is, so that the reader would make whole numbers of them.
func hasColumnOfFloats(s *graph.Snapshot) bool {
	sources, targets := true, true
	for a := range s.Arcs() {
		sources, targets = sources && floatPattern.MatchString(s.Nodes[a.Source]), targets && floatPattern.MatchString(s.Nodes[a.Target])
		if !sources && !targets {
			return false
		}
	}
	return true
}

// readsAsWritten reports whether the reader takes a cell for just that id, wherever it stands.
func readsAsWritten(id string) bool {
	if strings.Trim(id, "0123456789") == "" {
		return true
	}
	cell := []byte(id)
	items, quoted, isList := celltext.List(cell)
	isSplit := isList && (quoted || len(items) > 1 || strings.Contains(id, ","))
	_, isAddressed := celltext.Addresses(cell)
	return id == celltext.Tidy(id) && !strings.ContainsFunc(id, unicode.IsControl) && !isAddressed && !isSplit &&
		!strings.HasPrefix(id, `'"`) && !roundedPattern.MatchString(id) && !celltext.SpreadsheetError.MatchString(id) &&
		vocab.Total.Rank(id) != vocab.Exact && (!table.IsUnit(id) || id[0] == '-')
}

// quoteField puts a field in quotes, unless it is plainly a word or a number.
func quoteField(field string) string {
	if first := field[0]; !strings.ContainsAny(field, "\",;|\t[{") && (first == '\'' || first >= utf8.RuneSelf || celltext.IsDigit(first) || unicode.IsLetter(rune(first))) {
		return field
	}
	return `"` + strings.ReplaceAll(field, `"`, `""`) + `"`
}
