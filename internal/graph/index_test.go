package graph

import (
	"strconv"
	"testing"
)

func TestAnIndexFindsWhatWasAddedAndNothingElse(t *testing.T) {
	t.Parallel()
	var (
		index Index
		ids   []string
	)
	for i := range 200_000 { // enough for some hashes to be equal
		id := strconv.Itoa(i)
		if position, found := index.Find(ids, []byte(id)); found {
			t.Fatalf("%s was found at %d before it was added", id, position)
		}
		index.Add(id, int32(i))
		ids = append(ids, id)
	}
	for i, id := range ids {
		if position, found := index.Find(ids, []byte(id)); !found || int(position) != i {
			t.Fatalf("%s: got %d, %v", id, position, found)
		}
	}
	wanted, positions := make([][]byte, 2*len(ids)+1), make([]int32, 2*len(ids)+1)
	for i := range wanted {
		wanted[i] = []byte(strconv.Itoa(i))
	}
	index.FindAll(ids, wanted, positions)
	for i, position := range positions {
		if i < len(ids) && int(position) != i || i >= len(ids) && position != -1 {
			t.Fatalf("among many, %d was found at %d", i, position)
		}
	}
}
