package graphio

import (
	"slices"

	"github.com/linkcast/linkcast/internal/fault"
	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/graphio/celltext"
)

// idTable numbers a file's ids as they are spelled. Decoding and tidying wait
// for the end of the file, when they cost one call an id rather than one a row.
type idTable struct {
	ids   []string
	lines []int  // where each first stands
	right []bool // whether each is on the right side of a bipartite network

	// Most files have small whole numbers for ids, and an array finds those faster than a hash does.
	small []int32        // an id's number plus one
	index [2]graph.Index // by side
}

// smallIDs bounds the array at 8 MB.
const smallIDs = 1 << 21

func (t *idTable) intern(id []byte, right bool, line int) (int32, error) {
	if value, digits, rest := celltext.CutDigits(id, 7); len(rest) == 0 && digits > 0 && value < smallIDs && (id[0] != '0' || digits == 1) && !right {
		if value >= len(t.small) {
			t.small = slices.Grow(t.small, value+1-len(t.small))[:value+1]
		}
		if t.small[value] == 0 {
			if err := t.add(id, right, line); err != nil {
				return 0, err
			}
			t.small[value] = int32(len(t.ids))
		}
		return t.small[value] - 1, nil
	}
	index := &t.index[0]
	if right {
		index = &t.index[1]
	}
	if number, known := index.Find(t.ids, id); known {
		return number, nil
	}
	if err := t.add(id, right, line); err != nil {
		return 0, err
	}
	number := int32(len(t.ids) - 1)
	index.Add(id, number)
	return number, nil
}

func (t *idTable) add(id []byte, right bool, line int) error {
	if len(id) > graph.MaxIDBytes {
		return graph.CheckID(string(id))
	}
	if len(t.ids) == graph.MaxNodes {
		return tooManyNodes()
	}
	t.ids, t.lines, t.right = graph.Append(t.ids, string(id)), graph.Append(t.lines, line), graph.Append(t.right, right)
	return nil
}

func tooManyNodes() error {
	return fault.New(fault.TooLarge, "too_many_nodes", "there are more nodes than the limit of %d", graph.MaxNodes)
}
