package client

import (
	"encoding/json"
	"errors"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"
)

func TestEdgesReadBack(t *testing.T) {
	t.Parallel()
	want := Edges{{Source: "a", Target: "\"b\"\\\n<é>"}, {Source: "007", Target: "-5", Weight: new(1e-7)}}
	text, err := json.Marshal(want)
	var got Edges
	if err := errors.Join(err, json.Unmarshal(text, &got)); err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("%s reads as %v, %v", text, got, err)
	}
	if err := json.Unmarshal([]byte(`[[7, -8]]`), &got); err != nil || !slices.Equal(got, Edges{{Source: "7", Target: "-8"}}) {
		t.Errorf("integers read as %v, %v", got, err)
	}
}

func TestBadEdgesAreRefused(t *testing.T) {
	t.Parallel()
	for _, text := range []string{`[["a"]]`, `[["a","b",1,2]]`, `[["a",1.5]]`, `[["a","b","c"]]`} {
		if err := json.Unmarshal([]byte(text), new(Edges)); err == nil || !strings.Contains(err.Error(), "edges[0]") {
			t.Errorf("%s: got %v", text, err)
		}
	}
	for _, edge := range []Edge{{Source: "a", Target: "\xff"}, {Source: "a", Target: "b", Weight: new(math.NaN())}} {
		if text, err := json.Marshal(Edges{edge}); err == nil {
			t.Errorf("%v was written as %s", edge, text)
		}
	}
}
