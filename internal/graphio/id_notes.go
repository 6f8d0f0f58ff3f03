package graphio

import (
	"slices"
	"strings"

	"github.com/linkcast/linkcast/internal/fault"
	"github.com/linkcast/linkcast/internal/graphio/celltext"
	"github.com/linkcast/linkcast/internal/graphio/dialect"
)

// checkIDs notes ids that may not be what the user meant. They stay as they are.
func (f *file) checkIDs() error {
	ids, lines := f.ids.ids, f.ids.lines
	if i := slices.IndexFunc(ids, func(id string) bool { return id != "" && id[0] == '#' && celltext.SpreadsheetError.MatchString(id) }); i >= 0 {
		return fault.New(fault.Invalid, "invalid_node_id", "line %d: %q is a spreadsheet's error, not an id; correct the cell and export it again", lines[i], ids[i])
	}
	if i := slices.IndexFunc(ids, celltext.IsMissing); i >= 0 {
		remedy := "; if it does, give " + f.options.With("skip_incomplete", "true")
		if f.options.SkipIncomplete {
			remedy = ", since it is in quotes or among other codes; if it does, empty those cells"
		}
		f.Note("%q (line %d) was taken for a node, though it may stand for a missing value%s", ids[i], lines[i], remedy)
	} else if i := loneText(ids); i >= 0 {
		f.Note("%.40q (line %d) was taken for a node, though nearly all other ids are numbers", ids[i], lines[i])
	}
	if i, separator := suspectList(ids); i >= 0 && f.options.Split == "" {
		f.Note("%.80q (line %d) was taken for one node; if it lists several, give %s", ids[i], lines[i], f.options.With("split", dialect.SeparatorName(separator)))
	}
	for _, heading := range [][2]string{{"source", "target"}, {"from", "to"}} {
		if i := slices.Index(ids, heading[0]); i >= 0 && i+1 < len(ids) && ids[i+1] == heading[1] && f.options.Header == "" {
			f.Note("line %d looks like a header, but stands among the edges and was taken for one", lines[i])
		}
	}
	if i, j := lookAlikes(ids); i >= 0 {
		f.Note("%.40q (line %d) and %.40q (line %d) look alike, but were taken for two nodes, since ids are text", ids[i], lines[i], ids[j], lines[j])
	}
	return nil
}

// loneText returns the first id that is no number, if at most two are not and several are, or else -1.
func loneText(ids []string) int {
	var odd []int
	for i, id := range ids {
		if _, isNumber := celltext.Number([]byte(id)); !isNumber {
			odd = append(odd, i)
			if len(odd) > 2 {
				return -1
			}
		}
	}
	if len(odd) == 0 || len(ids) < 4*len(odd) {
		return -1
	}
	return odd[0]
}

// lookAlikes returns two ids that differ only in case, accents or a final full stop, or else -1, -1.
func lookAlikes(ids []string) (first, second int) {
	plain := func(id string) string {
		id = strings.TrimSuffix(id, ".")
		if celltext.IsASCII(id) {
			return strings.ToLower(id)
		}
		return celltext.Fold(id)
	}
	altered := map[string]int{}
	for i, id := range ids {
		if key := plain(id); key != id {
			if other, seen := altered[key]; seen && ids[other] != id {
				return other, i
			}
			altered[key] = i
		}
	}
	for i, id := range ids {
		if other, seen := altered[id]; seen {
			return min(i, other), max(i, other)
		}
	}
	return -1, -1
}

// suspectList returns an id that seems to list several, with the separator, or else -1. A semicolon is enough
// for that. With a bar some piece must be an id too, and with a comma, which many names hold, every piece.
func suspectList(ids []string) (int, string) {
	var known map[string]bool
	for _, separator := range []string{";", "|", ","} {
		for i, id := range ids {
			if !strings.Contains(id, separator) || isEscaped([]byte(id)) {
				continue
			}
			if known == nil {
				known = make(map[string]bool, len(ids))
				for _, id := range ids {
					known[id] = true
				}
			}
			pieces := strings.Split(id, separator)
			isID := func(piece string) bool { return known[strings.TrimSpace(piece)] }
			if separator == ";" || separator == "|" && slices.ContainsFunc(pieces, isID) || allOf(pieces, isID) || strings.Count(id, "@") > 1 {
				return i, separator
			}
		}
	}
	return -1, ""
}
