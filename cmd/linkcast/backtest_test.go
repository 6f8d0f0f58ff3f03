package main

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestBacktestPrintsTablesOrJSONAndWritesAReport(t *testing.T) {
	t.Parallel()
	log, report := tempFile(t, "mail.csv", mailLog(8)), filepath.Join(t.TempDir(), "report.html")
	invoke(t, "backtest", log, "--window", "1d", "--keep-nodes", "--ewma-beta", "0.5", "--html", report).
		want(0, "Steps 5 to 8", "geometry alone", "Never linked", "Settings to use", "--keep-nodes --ewma-beta 0.5")
	if page, err := os.ReadFile(report); err != nil || !strings.Contains(string(page), "Backtest of mail.csv") {
		t.Errorf("the report was not written: %v", err)
	}

	var result struct {
		Steps  int
		Models map[string]struct{ Skill *float64 }
	}
	printed := invoke(t, "backtest", log, "--window", "1d", "--from-step", "6", "--json").want(0).out
	if err := json.Unmarshal([]byte(printed), &result); err != nil || result.Steps != 8 || result.Models["closed_form"].Skill == nil || result.Models["adaptive"].Skill == nil {
		t.Errorf("%v in %.300s", err, printed)
	}
}

func TestBacktestNamesTheFlagAtFault(t *testing.T) {
	t.Parallel()
	log := tempFile(t, "mail.csv", mailLog(4))
	invoke(t, "backtest", log, "--window", "1d", "--from-step", "9").want(exitFailure, "--from-step is 9")
	invoke(t, "backtest", log, "--window", "1d", "--html", log).want(exitFailure, "which is an input")
	invoke(t, "backtest", log, "--window", "1d", "--model", "best").want(exitFailure, `model is "best"`)
}
