package verdict

import (
	"slices"
	"strings"
	"testing"
)

// steps returns n steps with the same skill, at each of which 50 new links came.
func steps(n int, skill, expectedNew float64) []Step {
	return slices.Repeat([]Step{{Skill: skill, Links: Total{900, 900}, NewLinks: Total{expectedNew, 50}}}, n)
}

func TestAVerdictSpeaksOfThePresent(t *testing.T) {
	bursts := slices.Repeat([]Step{{Skill: -3, Links: Total{9000, 900}, NewLinks: Total{5000, 500}}}, 2)
	for name, c := range map[string]struct {
		steps []Step
		level Level
		says  string
	}{
		"no steps":             {nil, Untested, "No forecast has been checked"},
		"few steps":            {steps(2, 0.9, 50), Untested, "Over 2 weeks, the forecasts' error was 90% smaller"},
		"few links":            {slices.Repeat([]Step{{Skill: 0.5, Links: Total{2, 2}}}, 9), Untested, "could be luck"},
		"steady":               {steps(30, 0.2, 50), Good, "each of the last 20 weeks, and their error was typically 20% smaller"},
		"losing":               {steps(5, -0.1, 50), Poor, "did not beat the baseline in any of the last 5 weeks, and their error was typically 10% larger"},
		"slight":               {steps(5, 0.01, 50), Fair, "add little"},
		"no gain":              {steps(5, 0.004, 50), Fair, "their error was typically about the same."},
		"no gain so far":       {steps(2, -0.004, 50), Untested, "was about the same as the baseline's"},
		"uneven":               {slices.Repeat(slices.Concat(steps(1, 0.6, 50), steps(1, -0.05, 50)), 5), Fair, "unevenly"},
		"bad at every weekend": {slices.Repeat(slices.Concat(steps(5, 0.1, 50), steps(2, -2, 50)), 3), Poor, "14 of the last 20"},
		"too high":             {steps(5, 0.2, 100), Fair, "new links was typically 2.0 times too high"},
		"far off both ways":    {slices.Repeat(slices.Concat(steps(1, 0.2, 150), steps(1, 0.2, 16)), 5), Fair, "3.0 times too high or too low"},
		"a miss by chance":     {slices.Repeat([]Step{{Skill: 0.2, Links: Total{90, 90}, NewLinks: Total{2, 1}}}, 6), Good, "no steady bias"},
		"two old bursts":       {slices.Concat(bursts, steps(18, 0.2, 50)), Good, "18 of the last 20 weeks, and their error was typically 20% smaller"},
		"two new bursts":       {slices.Concat(steps(18, 0.2, 50), bursts), Good, "18 of the last 20"},
		"low after two bursts": {slices.Concat(bursts, steps(18, 0.2, 25)), Fair, "2.0 times too low"},
		"high, and then low":   {slices.Concat(steps(14, 0.2, 100), steps(6, 0.2, 25)), Fair, "In the last 6 weeks, their count of new links was typically 2.0 times too low"},
		"high, and then right": {slices.Concat(steps(14, 0.2, 100), steps(6, 0.2, 50)), Good, "no steady bias"},
		"has begun to lose":    {slices.Concat(steps(15, 0.3, 50), steps(5, -0.1, 50)), Poor, "did not beat the baseline in any of the last 5 weeks"},
		"has recovered":        {slices.Concat(steps(14, -0.4, 50), steps(6, 0.1, 50)), Good, "each of the last 6 weeks"},
	} {
		v := Of(c.steps)
		level, title := v.Summary()
		if said := title + ". " + v.Text("week"); level != c.level || !strings.Contains(said, c.says) {
			t.Errorf("%s: got %s, %q; want %s, %q", name, level, said, c.level, c.says)
		}
	}
}
