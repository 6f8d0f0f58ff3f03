package graphio

import (
	"bytes"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/linkcast/linkcast/internal/graph"
)

func FuzzReadSeries(f *testing.F) {
	names, _ := filepath.Glob("testdata/*/*.*")
	for _, name := range names {
		data, err := os.ReadFile(name)
		if err != nil {
			f.Fatal(err)
		}
		f.Add(data, uint8(0))
		f.Add(data, uint8(1))
		f.Add(data, uint8(6))
	}
	for _, text := range []string{"% bip x\n1 2 1 1700000000\n", "T 1 2\nD 1 2\n", "sep=;\n,0,1\n\"a\nb\";c", "2026-03-02 09:00 PM a b\n", "%%MatrixMarket\n1 1 1\n1 2\n", gzipped("a b 1\n")} {
		f.Add([]byte(text), uint8(1))
	}
	queries := []string{
		"", "window=28d", "window=month time_zone=America/Sao_Paulo cumulative", "columns=-,source,target,step", "header=yes bipartite", "header=no window=1h hold_back start=1970-01-02",
		"window=week weighted directed skip_incomplete split=semicolon", "sided skip_zero skip_incomplete comments=none", "columns=source,target,step,end weighted cumulative", "window=quarter legacy",
	}
	f.Fuzz(func(t *testing.T, data []byte, choice uint8) {
		o := options(t, queries[int(choice)%len(queries)])
		o.MaxBytes = 1 << 20
		series, err := ReadSeries([]Source{ReaderSource("", bytes.NewReader(data))}, o)
		if err != nil {
			wantRefusal(t, err)
			return
		}
		if series.Summary().Steps != series.Len() {
			t.Error("the summary miscounts the steps")
		}
		for step := range series.All() {
			checkCanonical(t, step.Snapshot)
		}
	})
}

func checkCanonical(t *testing.T, s *graph.Snapshot) {
	t.Helper()
	for i, id := range s.Nodes {
		if graph.CheckID(id) != nil || i > 0 && s.Nodes[i-1] >= id {
			t.Fatalf("node %q is invalid or out of order", id)
		}
	}
	for i, e := range s.Edges {
		if e.U >= e.V || int(e.V) >= len(s.Nodes) || i > 0 && s.Edges[i-1].Compare(e) >= 0 {
			t.Fatalf("edge %v is invalid or out of order", e)
		}
	}
}

func FuzzReadEmbedding(f *testing.F) {
	f.Add(mercatorSample)
	f.Add(`{"radius": 9, "temperature": 0.5, "nodes": [{"id": 7, "r": 1, "theta": 2}]}`)
	f.Fuzz(func(t *testing.T, text string) {
		e, err := ReadEmbedding(strings.NewReader(text), Options{MaxBytes: 1 << 20})
		if err != nil {
			wantRefusal(t, err)
			return
		}
		if nodes := slices.Clone(e.Nodes); e.Canonicalize() != nil || !slices.Equal(nodes, e.Nodes) {
			t.Errorf("%+v is not canonical", e)
		}
	})
}
