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
		if !strings.Contains(id, ".") && !strings.Contains(id, "+") {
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
	if len(links) >= 3 && (allOf(links, func(l link) bool { return l.source == noNode || whole[l.source] != "" }) || allOf(links, func(l link) bool { return l.target == noNode || whole[l.target] != "" })) {
		f.Note("a column has whole numbers written as decimals, so %.40q was read as %q, and the others likewise", f.ids.ids[first], whole[first])
		for i, plain := range whole {
			f.ids.ids[i] = plain
		}
	} else if slices.Contains(f.ids.ids, whole[first]) || !slices.ContainsFunc(f.ids.ids, isFraction) {
		f.Note("%.40q (line %d) and %q would be two nodes, since ids are text", f.ids.ids[first], f.ids.lines[first], whole[first])
	}
	return nil
}
