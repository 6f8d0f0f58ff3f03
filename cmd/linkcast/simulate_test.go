package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestSimulatedSeriesAreReadBackByImport(t *testing.T) {
	t.Parallel()
	var printed, messages strings.Builder
	folder, file := filepath.Join(t.TempDir(), "series"), filepath.Join(t.TempDir(), "series.txt")
	simulate := []string{"simulate", "--nodes", "50", "--steps", "12"}
	if run(t.Context(), simulate, &printed, &messages)+run(t.Context(), append(simulate, "--out", folder), &messages, &messages) != 0 {
		t.Fatal(messages.String())
	}
	if err := os.WriteFile(file, []byte(printed.String()), 0o600); err != nil {
		t.Fatal(err)
	}
	for _, path := range []string{folder, file} {
		var reading strings.Builder
		if run(t.Context(), []string{"import", path, "--network", "n", "--dry-run"}, &reading, &reading) != 0 || !strings.Contains(reading.String(), "12 steps") {
			t.Errorf("%s was read as:\n%s", path, reading.String())
		}
	}
}

func TestSimulateNamesAFlagThatIsOutOfRange(t *testing.T) {
	t.Parallel()
	var messages strings.Builder
	if run(t.Context(), []string{"simulate", "--temperature", "1"}, &messages, &messages) != exitUsage || !strings.Contains(messages.String(), "--temperature is 1") {
		t.Errorf("got %q", messages.String())
	}
}
