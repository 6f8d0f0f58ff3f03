package api

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"strings"
	"testing"

	"github.com/linkcast/linkcast/internal/fault"
	"github.com/linkcast/linkcast/internal/graph"
)

// FuzzDecodeSnapshot holds the decoder to two promises: every refusal is one for
// the user, and it accepts only JSON, with as many edges as encoding/json finds.
func FuzzDecodeSnapshot(f *testing.F) {
	f.Add(`{"step":3,"label":"w","edges":[["a","b"],[1,"\u0061"],[1,1]],"nodes":["d"],"embedding":{"radius":1,"temperature":0.6,"nodes":[{"id":"a","r":7,"theta":0.4}]}}`)
	f.Add(`{"edges":[["a"],{}]`)
	f.Fuzz(func(t *testing.T, body string) {
		p, err := decodeSnapshot(bufio.NewReader(strings.NewReader(body)), graph.Kind{})
		if err != nil {
			if _, ok := errors.AsType[*fault.Error](err); !ok {
				t.Fatalf("an internal error: %v", err)
			}
			return
		}
		var plain struct{ Edges []json.RawMessage }
		if err := json.NewDecoder(withoutByteOrderMark(bufio.NewReader(bytes.NewBufferString(body)))).Decode(&plain); err != nil {
			t.Fatalf("accepted what encoding/json refuses: %v", err)
		}
		if got := len(p.snapshot.Edges) + p.intake.Dropped.Repeats + p.intake.Dropped.SelfLoops; got != len(plain.Edges) {
			t.Fatalf("found %d edges, not %d", got, len(plain.Edges))
		}
	})
}
