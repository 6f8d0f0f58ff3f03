package verdict

import (
	"fmt"
	"math"

	"github.com/linkcast/linkcast/internal/phrase"
)

// Summary returns the verdict's level, and says it in a few words.
func (v Verdict) Summary() (level Level, title string) {
	switch {
	case !v.enough:
		return Untested, "It is too early to say"
	case v.Skill <= 0:
		return Poor, "Do not rely on these forecasts"
	case v.Skill < usefulSkill:
		return Fair, "These forecasts add little to the baseline"
	case !most(v.Wins, v.Steps):
		return Fair, "These forecasts help on average, but unevenly"
	case v.links != bias{} || v.newLinks != bias{}:
		return Fair, "Trust the order of these forecasts more than their size"
	}
	return Good, "These forecasts have held up"
}

// Text gives the verdict's grounds in whole sentences. The unit is what a step is called, such as "week".
func (v Verdict) Text(unit string) string {
	if v.Steps == 0 {
		return "No forecast has been checked against what happened yet."
	}
	comparison, than := "about the same", "as"
	if percent := math.Round(100 * v.Skill); percent > 0 {
		comparison, than = fmt.Sprintf("%.0f%% smaller", percent), "than"
	} else if percent < 0 {
		comparison, than = fmt.Sprintf("%.0f%% larger", -percent), "than"
	}
	if !v.enough {
		return fmt.Sprintf("Over %s, the forecasts' error was %s %s the baseline's. With so few %ss or links, that could be luck.",
			phrase.Count(v.Steps, unit), comparison, than, unit)
	}
	wins := fmt.Sprint("beat the baseline in ", v.Wins)
	switch v.Wins {
	case 0:
		wins = "did not beat the baseline in any"
	case v.Steps:
		wins = "beat the baseline in each"
	}
	record := fmt.Sprintf("They %s of the last %s, and their error was typically %s.", wins, phrase.Count(v.Steps, unit), comparison)
	switch {
	case v.links != bias{}:
		return record + " " + v.links.text("links", unit)
	case v.newLinks != bias{}:
		return record + " " + v.newLinks.text("new links", unit)
	}
	return record + " They show no steady bias in the number of links that they expect."
}

func (b bias) text(what, unit string) string {
	direction := "high"
	switch {
	case b.bothWays:
		direction = "high or too low"
	case b.ratio < 1:
		direction = "low"
	}
	return fmt.Sprintf("In the last %s, their count of %s was typically %.1f times too %s.", phrase.Count(b.steps, unit), what, math.Max(b.ratio, 1/b.ratio), direction)
}
