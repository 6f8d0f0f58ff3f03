package main

import (
	"strings"
	"testing"
)

func TestADatedLogWithoutAWindowSaysSoFirst(t *testing.T) {
	t.Parallel()
	log := tempFile(t, "trade.csv", "from,to,year\na,b,2019\nb,c,2020\na,c,2021\n")
	var out strings.Builder
	status := run(t.Context(), []string{"import", log, "--dry-run"}, &out, &out)
	if first, _, _ := strings.Cut(out.String(), "\n"); status != 0 || !strings.Contains(first, "only 1 step") || !strings.HasSuffix(first, "--window year") {
		t.Errorf("status %d, and the output:\n%s", status, out.String())
	}
	invoke(t, "import", log, "--dry-run", "--window", "year").want(0, "3 steps")
}
