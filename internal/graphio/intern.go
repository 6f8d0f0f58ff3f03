package graphio

import (
	"slices"
	"strings"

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

	// Most files have small whole numbers for ids, bare or after one prefix as in user17,
	// and an array finds those faster than a hash does. The first id decides the prefix.
	prefix string
	small  []int32        // an id's number plus one
	index  [2]graph.Index // by side
}

// smallIDs bounds the array at 8 MB.
const smallIDs = 1 << 21

// smallValue reads a whole number below smallIDs, without zeros in front. Any other text gives -1.
func smallValue(text []byte) (value int) {
	if len(text) == 0 || len(text) > 7 || text[0] == '0' && len(text) > 1 {
		return -1
	}
	for _, b := range text {
		if !celltext.IsDigit(b) {
			return -1
		}
		value = value*10 + int(b-'0')
	}
	if value >= smallIDs {
		return -1
	}
	return value
}

// place returns the place of an id in the array, or -1 if it has none.
func (t *idTable) place(id []byte, right bool) int {
	if right || len(id) <= len(t.prefix) {
		return -1
	}
	for i := range len(t.prefix) {
		if id[i] != t.prefix[i] {
			return -1
		}
	}
	return smallValue(id[len(t.prefix):])
}

func (t *idTable) indexOf(right bool) *graph.Index {
	if right {
		return &t.index[1]
	}
	return &t.index[0]
}

func (t *idTable) find(id []byte, right bool) (number int32, known bool) {
	switch value := t.place(id, right); {
	case value < 0:
		return t.indexOf(right).Find(t.ids, id)
	case value < len(t.small):
		return t.small[value] - 1, t.small[value] > 0
	}
	return 0, false
}

// findAll sets the number of each id, or noNode. It may be called concurrently.
func (t *idTable) findAll(ids [][]byte, right bool, numbers []int32) {
	t.indexOf(right).FindAll(t.ids, ids, numbers)
	if len(t.small) == 0 {
		return
	}
	var places [256]int // read apart from the array, so that its cache misses overlap
	for first := 0; first < len(ids); first += len(places) {
		group := ids[first:min(first+len(places), len(ids))]
		for i, id := range group {
			places[i] = t.place(id, right)
		}
		for i, place := range places[:len(group)] {
			if place >= 0 && place < len(t.small) {
				numbers[first+i] = t.small[place] - 1
			}
		}
	}
}

func (t *idTable) intern(id []byte, right bool, line int) (int32, error) {
	if number, known := t.find(id, right); known {
		return number, nil
	}
	if err := t.add(id, right, line); err != nil {
		return 0, err
	}
	if len(t.ids) == 1 && len(id) > 0 && celltext.IsDigit(id[len(id)-1]) {
		t.prefix = strings.TrimRight(t.ids[0], "0123456789")
	}
	number, value := int32(len(t.ids)-1), t.place(id, right)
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
