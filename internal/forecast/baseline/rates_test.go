package baseline

import (
	"encoding/binary"
	"math"
	"testing"

	"github.com/linkcast/linkcast/internal/cohort"
	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/format"
)

func TestStoredCountsKeepTheirPlaces(t *testing.T) {
	t.Parallel()
	stored := []byte{format.BaselineCounts}
	for links := range 5 * engine.Classes { // the next step, then within and at 4, then within and at 12
		stored = binary.LittleEndian.AppendUint64(stored, math.Float64bits(99))
		stored = binary.LittleEndian.AppendUint64(stored, math.Float64bits(float64(links)))
	}
	var r record
	if err := r.decode(stored); err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct {
		horizon int
		target  cohort.Target
		want    float64
	}{
		{1, cohort.Within, 0.015}, {4, cohort.Within, 0.045}, {4, cohort.At, 0.075}, {12, cohort.Within, 0.105}, {12, cohort.At, 0.135},
		{2, cohort.Within, 0.03 / 1.015}, {2, cohort.At, 0.015}, // which have no counts
	} {
		if got := r.rates(c.horizon, c.target)[engine.Lapsed]; math.Abs(got-c.want) > 1e-12 {
			t.Errorf("%+v: got %v", c, got)
		}
	}
	if r.decode(stored[:len(stored)-1]) == nil || r.decode(append([]byte{99}, stored[1:]...)) == nil {
		t.Error("damaged counts were read")
	}
}
