package features

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"testing"

	"github.com/linkcast/linkcast/internal/adaptive/histories"
)

// A stored model relies on each feature's values staying as they were. If this fails
// for a feature that was released, raise its version: do not change its figure.
func TestEveryFeatureKeepsItsMeaning(t *testing.T) {
	t.Parallel()
	var want map[string]float64
	data, err := os.ReadFile("testdata/checksums.json")
	if err != nil {
		t.Fatal(err)
	}
	if err := json.Unmarshal(data, &want); err != nil {
		t.Fatal(err)
	}
	h := histories.Varied()
	s := NewState(h)
	x, sums := make([]float32, s.Set().Width()), make([]float64, len(s.Set()))
	for pair := range histories.Pairs(h) {
		s.Describe(x, pair, h.Link(pair), h.Terms(pair))
		for i := range sums {
			sums[i] += float64(x[i]) * float64(1+(pair.U+2*pair.V)%5)
		}
	}
	for i, f := range s.Set() {
		key := fmt.Sprint(f.Name, "/", f.Version)
		if sums[i] == 0 || !(math.Abs(sums[i]/want[key]-1) < 1e-4) {
			t.Errorf("%q: %.7g, want %v", key, sums[i], want[key])
		}
		delete(want, key) // so that two features cannot share a name
	}
}
