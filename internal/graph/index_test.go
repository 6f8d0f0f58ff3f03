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
}
