package main

import (
	"strings"
	"testing"
)

func TestFiguresStandSideBySideAsMedians(t *testing.T) {
	t.Parallel()
	const (
		released = "goos: linux\nBenchmarkStep/n=10-2 \t 1\t 9 first-ms\t 5 gone-ms\nBenchmarkStep/n=10-2 \t 1\t 11 first-ms\nPASS\n"
		current  = "BenchmarkStep/n=10-8 \t 1\t 2.5 first-ms\t 12345.6 new-MB\n--- BENCH: BenchmarkStep\n"
		want     = "Step/n=10 v1 current current/v1 first-ms 10 2.5 0.25 new-MB - 12346 -"
	)
	var table strings.Builder
	if err := writeTable(&table, "v1", released, current); err != nil {
		t.Fatal(err)
	}
	if got := strings.Join(strings.Fields(table.String()), " "); got != want {
		t.Errorf("the table is\n%s\nwant %s", &table, want)
	}
}
