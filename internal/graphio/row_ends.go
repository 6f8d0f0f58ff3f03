package graphio

import (
	"bytes"
	"maps"
	"slices"
	"strings"

	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/graphio/celltext"
	"github.com/linkcast/linkcast/internal/graphio/option"
	"github.com/linkcast/linkcast/internal/graphio/table"
	"github.com/linkcast/linkcast/internal/phrase"
)

// endReader reads the nodes that a row names.
type endReader struct {
	sources, targets []int32 // of the current row
	pairs            []link  // scratch

	findsLists bool    // lists and mail addresses are known by their form
	bracketed  [2]bool // by side: every cell is a list in brackets, even if its items have no quotes
	naIsID     bool    // NA stands among other codes of two letters, as Namibia does

	lists, namedAddresses, lacking table.Tally
	mustSplit                      bool // some list could not be an id
}

func (f *file) prepareEnds() {
	f.findsLists = f.options.Split != option.None && !f.options.Legacy
	var lists, codes [2]bool
	for side, column := range [2]int{f.Source, f.Target} {
		cells := slices.Collect(maps.Keys(f.Profile(column).Values))
		lists[side] = allOf(cells, func(cell string) bool {
			_, _, ok := celltext.List([]byte(cell))
			return ok
		}) && slices.ContainsFunc(cells, func(cell string) bool { return strings.Contains(cell, ",") })
		codes[side] = len(cells) > 1 && allOf(cells, func(cell string) bool {
			return len(cell) == 2 && cell == strings.ToUpper(cell) && !celltext.IsDigit(cell[0])
		})
	}
	if lists[0] != lists[1] { // on both sides they are more likely ids, such as the cells of a grid
		f.bracketed = lists
	}
	f.naIsID = codes[0] && codes[1]
}

// readEnds fills sources and targets.
func (f *file) readEnds(fields [][]byte, known link, line int) (err error) {
	if min(known.source, known.target) != noNode && len(f.MoreTargets) == 0 {
		f.sources, f.targets = append(f.sources[:0], known.source), append(f.targets[:0], known.target)
		return nil
	}
	f.sources, err = f.appendNodes(f.sources[:0], cellAt(fields, f.Source), 0, line)
	if err != nil {
		return err
	}
	f.targets, err = f.appendNodes(f.targets[:0], cellAt(fields, f.Target), 1, line)
	for _, column := range f.MoreTargets {
		if cell := cellAt(fields, column); err == nil && !celltext.IsMissing(string(cell)) {
			f.targets, err = f.appendNodes(f.targets, cell, 1, line)
		}
	}
	if len(f.targets) > 1 { // one who is in To and in Cc gets one mail
		slices.Sort(f.targets)
		f.targets = slices.Compact(f.targets)
	}
	switch {
	case err != nil || len(f.sources) > 0 && len(f.targets) > 0:
		return err
	case f.options.SkipIncomplete:
		f.lacking.Add(line)
		return nil
	case len(f.sources) == 0:
		return f.incomplete(fields, f.Source)
	}
	return f.incomplete(fields, f.Target)
}

// appendNodes appends the nodes that a cell names. Only an id that is new is looked at closely, so a plain file pays nothing for lists.
func (f *file) appendNodes(nodes []int32, cell []byte, side, line int) ([]int32, error) {
	right := f.Bipartite && side == 1
	if number, known := f.ids.find(cell, right); known {
		return append(nodes, number), nil
	}
	items, isList := f.items(celltext.Trim(cell), side, line)
	if !isList {
		return f.appendNode(nodes, cell, right, line)
	}
	if len(items) > 1 {
		f.lists.Add(line)
		f.mustSplit = f.mustSplit || len(cell) > graph.MaxIDBytes || bytes.IndexByte(cell, '\n') >= 0
	}
	for _, item := range items {
		if addresses, ok := celltext.Addresses(item); ok && len(addresses) == 1 && f.findsLists {
			item = addresses[0]
		}
		var err error
		nodes, err = f.appendNode(nodes, item, right, line)
		if err != nil {
			return nil, err
		}
	}
	return nodes, nil
}

func (f *file) appendNode(nodes []int32, id []byte, right bool, line int) ([]int32, error) {
	if celltext.IsEmpty(id) || f.options.SkipIncomplete && !f.QuotedText && celltext.IsMissing(string(id)) && (!f.naIsID || string(id) != "NA") {
		return nodes, nil
	}
	number, err := f.ids.intern(id, right, line)
	return append(nodes, number), err
}

// items returns the ids that a cell lists, or false if it is one id as it stands.
func (f *file) items(cell []byte, side, line int) (items [][]byte, ok bool) {
	if f.findsLists && len(cell) > 1 && !isEscaped(cell) {
		if items, quoted, ok := celltext.List(cell); ok && (quoted || f.bracketed[side]) {
			f.Corrected = true
			return items, true
		}
		if items, ok := celltext.Addresses(cell); ok && (f.log.split == "" || !slices.ContainsFunc(items, f.hasSplit)) {
			if len(items) == 1 {
				f.namedAddresses.Add(line)
			}
			f.Corrected = true
			return items, true
		}
	}
	if !f.hasSplit(cell) {
		return nil, false
	}
	items = bytes.Split(cell, []byte(f.log.split))
	for i, item := range items {
		items[i] = bytes.TrimSpace(item)
	}
	return items, true
}

func (f *file) hasSplit(cell []byte) bool {
	return f.log.split != "" && bytes.Contains(cell, []byte(f.log.split))
}

func isEscaped(cell []byte) bool {
	if len(cell) == 0 || cell[0] != '\'' {
		return false
	}
	_, ok := celltext.Unescape(string(cell))
	return ok
}

func (f *file) noteEnds() {
	remedy := "; to take each cell as it stands, give " + f.options.With("split", option.None)
	if f.mustSplit {
		remedy = ""
	}
	if f.lists.Count > 0 && f.options.Split == "" {
		f.Note("%s several nodes, from line %d, and each got a link%s", phrase.Have(f.lists.Count, "cell"), f.lists.First, remedy)
	}
	if f.namedAddresses.Count > 0 {
		f.Note("a name with an address, as on line %d, was read as the address%s", f.namedAddresses.First, remedy)
	}
	if f.lacking.Count > 0 {
		f.Note("%s no source or no target, from line %d, and made no link; an end that is there stays present", phrase.Have(f.lacking.Count, "row"), f.lacking.First)
	}
}
