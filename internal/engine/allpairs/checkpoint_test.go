package allpairs

import (
	"bytes"
	"testing"

	"github.com/linkcast/linkcast/internal/blockio"
	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/engine/enginetest"
)

func TestADecodedStepperGivesTheSameBits(t *testing.T) {
	t.Parallel()
	for _, name := range []string{"predictive", "paper", "bipartite"} {
		frames := enginetest.Suited(enginetest.AllSettings[name], enginetest.RoughSeries(8, 60, 30))
		var (
			live   Stepper
			stored bytes.Buffer
		)
		h := engine.NewHistory(enginetest.AllSettings[name])
		for i, frame := range frames {
			want := mustStep(t, &live, h, frame, exact)
			if i > 0 {
				decoded, err := DecodeStepper(blockio.NewReader(bytes.NewReader(stored.Bytes())), h, exact.TriangleBytes)
				if err != nil || !decoded.follows(h) || outcome(mustStep(t, &decoded, h, frame, exact)) != outcome(want) {
					t.Fatalf("%s: step %d differs after decoding: %v", name, i+1, err)
				}
			}
			if i%7 == 0 {
				stored.Reset()
				w := blockio.NewWriter(&stored)
				live.Encode(w)
				_ = w.Close()
			}
			h = want.History
		}
		for what, c := range map[string]struct {
			stored   []byte
			history  *engine.History
			maxBytes int64
		}{
			"cut short":    {stored.Bytes()[:stored.Len()/2], h, exact.TriangleBytes},
			"a later step": {stored.Bytes(), h.AsOf(5), exact.TriangleBytes},
			"too large":    {stored.Bytes(), h, 100},
		} {
			if _, err := DecodeStepper(blockio.NewReader(bytes.NewReader(c.stored)), c.history, c.maxBytes); err == nil {
				t.Errorf("%s: triangles that are %s were accepted", name, what)
			}
		}
	}
}
