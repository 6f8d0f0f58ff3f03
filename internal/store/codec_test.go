package store

import (
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/linkcast/linkcast/internal/graph"
)

// randomStep returns a snapshot and an embedding that shares some of the supplied points.
func randomStep(rng *rand.Rand) (*graph.Snapshot, *graph.Embedding) {
	ids := []string{"\x00", "007", "7", "a", "ab", "b", "c", "d", "é", "日本"}
	var builder graph.Builder
	for range rng.IntN(30) {
		_ = builder.Edge([]byte(ids[rng.IntN(len(ids))]), []byte(ids[rng.IntN(len(ids))]))
	}
	s, _ := builder.Snapshot()
	supplied, used := &graph.Embedding{Radius: rng.Float64(), Temperature: 1}, &graph.Embedding{Radius: rng.Float64(), Temperature: 2}
	for _, id := range ids {
		point := graph.Point{ID: id, R: rng.NormFloat64(), Theta: rng.NormFloat64()}
		if rng.IntN(4) > 0 {
			supplied.Nodes = append(supplied.Nodes, point)
		}
		if rng.IntN(4) == 0 {
			point.Theta++
		}
		if slices.Contains(s.Nodes, id) || rng.IntN(4) == 0 {
			used.Nodes = append(used.Nodes, point)
		}
	}
	if rng.IntN(3) > 0 {
		s.Embedding = supplied
	}
	return s, used
}

func TestBlobsDecodeToWhatWasEncoded(t *testing.T) {
	t.Parallel()
	rng := rand.New(rand.NewPCG(1, 1))
	for range 300 {
		snapshot, used := randomStep(rng)
		gotSnapshot, err := decodeSnapshot(encodeSnapshot(snapshot))
		if diff := cmp.Diff(snapshot, gotSnapshot, cmpopts.EquateEmpty()); err != nil || diff != "" {
			t.Fatalf("snapshot: %v\n%s", err, diff)
		}
		gotUsed, err := decodeUsedEmbedding(encodeUsedEmbedding(used, snapshot), gotSnapshot)
		if diff := cmp.Diff(used, gotUsed, cmpopts.EquateEmpty()); err != nil || diff != "" {
			t.Fatalf("embedding: %v\n%s", err, diff)
		}
	}
}

func TestASuppliedEmbeddingIsStoredOnce(t *testing.T) {
	t.Parallel()
	s := &graph.Snapshot{Embedding: &graph.Embedding{Radius: 10, Temperature: 0.5}}
	rng := rand.New(rand.NewPCG(1, 1))
	for i := range 1000 {
		id := string(rune('a' + i))
		s.Nodes = append(s.Nodes, id)
		s.Embedding.Nodes = append(s.Embedding.Nodes, graph.Point{ID: id, R: rng.Float64(), Theta: rng.Float64()})
	}
	if size := len(encodeUsedEmbedding(s.Embedding, s)); size > 100 {
		t.Errorf("the second copy of 1000 points takes %d bytes", size)
	}
}

func TestADamagedBlobIsReportedAndNeverMisread(t *testing.T) {
	t.Parallel()
	snapshot, _ := randomStep(rand.New(rand.NewPCG(2, 2)))
	blob := encodeSnapshot(snapshot)
	for i := range blob {
		damaged := slices.Clone(blob)
		damaged[i] ^= 0x10
		if got, err := decodeSnapshot(damaged); !errors.Is(err, errCorrupt) && got.Digest() != snapshot.Digest() {
			t.Errorf("with byte %d changed: got another snapshot and %v", i, err)
		}
	}
	payload, _ := decompress(blob)
	for size := range payload {
		if _, err := decodeSnapshot(compress(payload[:size])); !errors.Is(err, errCorrupt) {
			t.Errorf("with %d bytes of the payload: got %v", size, err)
		}
	}
}
