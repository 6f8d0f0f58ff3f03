package main

import (
	"encoding/json"
	"flag"
	"fmt"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/linkcast/linkcast/client"
	"github.com/linkcast/linkcast/internal/testenv"
)

var rewrite = flag.Bool("rewrite", false, "write the measured figures into "+accuracyPage)

const accuracyPage = "../../docs/accuracy.md"

// skillMargin is how far a skill may fall below its documented figure. Processors round
// differently, which moves the embedding and so the last digit.
const skillMargin = 0.005

// slowSeries are left to the long form.
var slowSeries = []string{"series/as-weekly.txt.gz", "series/email-eu-weekly.txt.gz", "raw/HighSchool2013_proximity_net.csv.gz"}

// The cells of a row of the page's table. The horizons' skills follow these.
const (
	argumentsCell = iota
	adaptiveCell
	closedFormCell
	newLinksCell
)

// The page's first table is the test's: each row gives a backtest's arguments, and then its figures.
func TestAccuracyIsAsDocumented(t *testing.T) {
	t.Parallel()
	if !*rewrite {
		testenv.SkipUnlessAccuracy(t)
	}
	page, err := os.ReadFile(accuracyPage)
	if err != nil {
		t.Fatal(err)
	}
	lines, rows := strings.Split(string(page), "\n"), 0
	for i, line := range lines {
		if !strings.HasPrefix(line, "| `series/") && !strings.HasPrefix(line, "| `raw/") {
			continue
		}
		rows++
		documented := strings.Split(strings.Trim(line, "| "), " | ")
		arguments := strings.Fields(strings.Trim(documented[argumentsCell], "`"))
		t.Run(arguments[0], func(t *testing.T) {
			t.Parallel()
			if slices.Contains(slowSeries, arguments[0]) && !*rewrite {
				testenv.SkipUnlessLong(t)
			}
			measured := append([]string{documented[argumentsCell]}, measureAccuracy(t, arguments)...)
			lines[i] = "| " + strings.Join(measured, " | ") + " |"
			t.Log(lines[i])
			if !*rewrite {
				compareAccuracy(t, measured, documented)
			}
		})
	}
	if rows == 0 {
		t.Fatal("the page has no table")
	}
	t.Cleanup(func() {
		if *rewrite && !t.Failed() {
			if err := os.WriteFile(accuracyPage, []byte(strings.Join(lines, "\n")), 0o666); err != nil {
				t.Error(err)
			}
		}
	})
}

// measureAccuracy runs a backtest, and returns its row's cells after the arguments.
func measureAccuracy(t *testing.T, arguments []string) []string {
	t.Helper()
	var result struct {
		FromStep int `json:"from_step"`
		Models   map[client.Model]struct {
			Skill       float64
			NeverLinked client.Tally `json:"never_linked"`
		}
		ByStep []client.Report `json:"by_step"`
	}
	command := slices.Concat([]string{"backtest", testenv.Data(t, arguments[0]), "--json", "--mrr-forecasts", "0"}, arguments[1:])
	if err := json.Unmarshal([]byte(invoke(t, command...).want(0).out), &result); err != nil {
		t.Fatal(err)
	}
	newLinks := result.Models[client.Adaptive].NeverLinked
	cells := []string{
		formatSkill(result.Models[client.Adaptive].Skill), formatSkill(result.Models[client.ClosedForm].Skill),
		fmt.Sprintf("%.2f", newLinks.ExpectedLinks/float64(newLinks.ObservedLinks)),
	}
	for _, horizon := range []int{4, 12} {
		for _, model := range []client.Model{client.Adaptive, client.ClosedForm} {
			cells = append(cells, horizonSkill(result.ByStep, result.FromStep, horizon, model))
		}
	}
	return cells
}

// horizonSkill sums the reports' scores of the forecasts that cover only steps from the given one on.
func horizonSkill(reports []client.Report, fromStep, horizon int, model client.Model) string {
	var loss, baseline float64
	for _, report := range reports {
		for _, scored := range report.Horizons {
			if scored.Horizon == horizon && report.Step-horizon+1 >= fromStep {
				loss, baseline = loss+scored.Scores[model].LogLoss, baseline+scored.Scores[model].BaselineLogLoss
			}
		}
	}
	if baseline == 0 {
		return "too short"
	}
	return formatSkill(1 - loss/baseline)
}

func formatSkill(skill float64) string {
	return strings.Replace(fmt.Sprintf("%.3f", skill), "-", "−", 1)
}

func compareAccuracy(t *testing.T, measured, documented []string) {
	t.Helper()
	if len(measured) != len(documented) {
		t.Fatalf("the row has %d cells, want %d", len(documented), len(measured))
	}
	number := func(cell string) float64 {
		x, err := strconv.ParseFloat(strings.Replace(cell, "−", "-", 1), 64)
		if err != nil {
			t.Fatal(err)
		}
		return x
	}
	for cell := adaptiveCell; cell < len(measured); cell++ {
		if measured[cell] == documented[cell] {
			continue
		}
		got, want := number(measured[cell]), number(documented[cell])
		if cell == newLinksCell && (got < 0.95*want || got > 1.05*want) || cell != newLinksCell && got < want-skillMargin {
			t.Errorf("column %d is %s, and documented as %s", cell+1, measured[cell], documented[cell])
		}
	}
}
