package texttable

import (
	"slices"
	"testing"
)

func TestColumnsLineUpWhateverTheScript(t *testing.T) {
	got := Lines([]Alignment{Left, Right, Left}, [][]string{{"node", "links", "note"}, {"東京", "7", ""}, {"Zoe\u0308", "12", "new"}})
	want := []string{"  node  links  note", "  東京      7", "  Zoe\u0308      12  new"}
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
