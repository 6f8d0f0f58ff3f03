package graphio

import (
	"fmt"
	"maps"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/linkcast/linkcast/internal/fault"
	"github.com/linkcast/linkcast/internal/graphio/celltext"
)

// checkIDs notes ids that may not be what the user meant. They stay as they are.
func (f *file) checkIDs() error {
	ids, lines := f.ids.ids, f.ids.lines
	if i := slices.IndexFunc(ids, func(id string) bool { return id != "" && id[0] == '#' && celltext.SpreadsheetError.MatchString(id) }); i >= 0 {
		return fault.New(fault.Invalid, "invalid_node_id", "line %d: %q is a spreadsheet's error, not an id; correct the cell and export it again", lines[i], ids[i])
	}
	if i := slices.IndexFunc(ids, celltext.IsMissing); i >= 0 {
		f.Note("%q (line %d) was taken for a node, though it may stand for a missing value", ids[i], lines[i])
	} else if i := loneText(ids); i >= 0 {
		f.Note("%.40q (line %d) was taken for a node, though nearly all other ids are numbers", ids[i], lines[i])
	}
	if i := slices.IndexFunc(ids, isAddressList); i >= 0 {
		f.Note("%.80q (line %d) was taken for one node, though it lists several addresses; give each a row of its own", ids[i], lines[i])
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

func isAddressList(id string) bool {
	return strings.Count(id, "@") > 1 && strings.ContainsAny(id, ",;")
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

var (
	floatPattern   = regexp.MustCompile(`^-?\d+(\.0+|(\.\d+)?[eE][+-]\d+)$`)
	roundedPattern = regexp.MustCompile(`^\d[.,]\d{1,5}E\+[1-9]\d$`)
)

func isFraction(id string) bool {
	x, ok := celltext.Number([]byte(id))
	return ok && x != math.Trunc(x)
}

// settleFloats undoes what pandas and NumPy do to a column of whole numbers,
// writing 12 as 12.0 or 1.2e+01. Any other such id stays as it is.
func (f *file) settleFloats(links []link) error {
	whole := map[int32]string{}
	for i, id := range f.ids.ids {
		if !strings.ContainsAny(id, ".+") {
			continue
		}
		if roundedPattern.MatchString(id) {
			return fault.New(fault.Invalid, "invalid_node_id", "line %d: the id %q is a long number that a spreadsheet has rounded; format the column as text and export it again", f.ids.lines[i], id)
		}
		if x, err := strconv.ParseFloat(id, 64); err == nil && floatPattern.MatchString(id) && x == math.Trunc(x) && math.Abs(x) < 1<<53 {
			whole[int32(i)] = fmt.Sprint(int64(x))
		}
	}
	if len(whole) == 0 {
		return nil
	}
	first := slices.Min(slices.Collect(maps.Keys(whole)))
	if len(links) >= 3 && (allOf(links, func(l link) bool { return whole[l.source] != "" }) || allOf(links, func(l link) bool { return whole[l.target] != "" })) {
		f.Note("a column has whole numbers written as decimals, so %.40q was read as %q, and the others likewise", f.ids.ids[first], whole[first])
		for i, plain := range whole {
			f.ids.ids[i] = plain
		}
	} else if slices.Contains(f.ids.ids, whole[first]) || !slices.ContainsFunc(f.ids.ids, isFraction) {
		f.Note("%.40q (line %d) and %q would be two nodes, since ids are text", f.ids.ids[first], f.ids.lines[first], whole[first])
	}
	return nil
}
