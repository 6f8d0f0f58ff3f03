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

// smallValue returns the place of an id in the array, or -1 if it has none.
func smallValue(id []byte, right bool) int {
	value, digits, rest := celltext.CutDigits(id, 7)
	if len(rest) > 0 || digits == 0 || value >= smallIDs || id[0] == '0' && digits > 1 || right {
		return -1
	}
	return value
}

func (t *idTable) indexOf(right bool) *graph.Index {
	if right {
		return &t.index[1]
	}
	return &t.index[0]
}

func (t *idTable) find(id []byte, right bool) (number int32, known bool) {
	switch value := smallValue(id, right); {
	case value < 0:
		return t.indexOf(right).Find(t.ids, id)
	case value < len(t.small):
		return t.small[value] - 1, t.small[value] > 0
	}
	return 0, false
}

func (t *idTable) intern(id []byte, right bool, line int) (int32, error) {
	if number, known := t.find(id, right); known {
		return number, nil
	}
	if err := t.add(id, right, line); err != nil {
		return 0, err
	}
	number, value := int32(len(t.ids)-1), smallValue(id, right)
	if value < 0 {
		t.indexOf(right).Add(t.ids[number], number)
		return number, nil
	}
	if value >= len(t.small) {
		t.small = slices.Grow(t.small, value+1-len(t.small))[:value+1]
	}
	t.small[value] = number + 1
	return number, nil
}

func (t *idTable) add(id []byte, right bool, line int) error {
	if len(id) > graph.MaxIDBytes && !isEscaped(id) { // an escaped id is checked once it is undone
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
