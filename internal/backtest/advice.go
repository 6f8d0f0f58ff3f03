package backtest

import (
	"fmt"
	"strings"

	"github.com/linkcast/linkcast/internal/forecast"
)

// Advice is what to do with a backtest's findings.
type Advice struct {
	Settings forecast.Settings `json:"-"`     // a body for PUT /v1/networks/{name}
	Flags    string            `json:"flags"` // the same for linkcast import
	Reason   string            `json:"reason"`
	Cautions []string          `json:"cautions"`
}

// bestModel prefers the cheapest model, unless another is clearly better.
func (r *Result) bestModel() (best forecast.ModelName, reason string) {
	models := r.models()
	cheapest, chosen := models[0], models[0]
	reason = fmt.Sprintf("With all scored steps added up, the %s %s.", cheapest.noun(), gain(r.Models[cheapest].Skill))
	for _, f := range models[1:] {
		if skill := r.Models[f].Skill; skill >= r.Models[chosen].Skill+minSkillGain {
			reason = fmt.Sprintf("With all scored steps added up, the %s %s, against %.1f%% for the %s.", f.noun(), gain(skill), 100*r.Models[chosen].Skill, chosen.noun())
			chosen = f
		} else {
			reason += fmt.Sprintf(" The %s adds too little to be worth its cost.", f.noun())
		}
	}
	return forecast.ModelName(chosen), reason
}

func advise(r *Result, nodesComeAndGo bool) Advice {
	a := Advice{Settings: r.Settings, Cautions: []string{}}
	a.Settings.Model, a.Reason = r.bestModel()
	best := r.Models[Forecaster(a.Settings.Model)]
	a.Flags = flags(a.Settings)

	caution := func(applies bool, format string, args ...any) {
		if applies {
			a.Cautions = append(a.Cautions, fmt.Sprintf(format, args...))
		}
	}
	caution(best.Skill <= 0, "No model beats the baseline here. A longer --window, or more steps, may help.")
	caution(best.ObservedLinks < minLinksScored, "Only %d links were scored, so these figures owe much to chance.", best.ObservedLinks)
	fair := forecast.FirstFairStep + r.Horizon - 1
	caution(r.FromStep < fair, "The baseline knows next to nothing before step %d, which flatters skill.", fair)
	caution(nodesComeAndGo && !r.Settings.KeepNodes,
		"Nodes come and go, and these forecasts hold only for pairs whose nodes both turn up. If silent nodes are still there, add --keep-nodes.")
	caution(r.ByStep[len(r.ByStep)-1].CutShort, "The last window is cut short, which counts against every forecast; --hold-back leaves it out.")
	caution(r.Estimated, "The state of all pairs did not fit in --pair-memory-mib, so fits and scores come from samples.")
	return a
}

func gain(skill float64) string {
	if skill < 0 {
		return fmt.Sprintf("has %.1f%% more log loss than the baseline", -100*skill)
	}
	return fmt.Sprintf("removes %.1f%% of the baseline's log loss", 100*skill)
}

// flags spells the model, and the other settings that are not the defaults.
func flags(s forecast.Settings) string {
	usual, _ := forecast.SettingsRequest{Fit: &s.Fit}.Resolve()
	words := []string{"--model " + string(s.Model)}
	add := func(differs bool, format string, args ...any) {
		if differs {
			words = append(words, fmt.Sprintf(format, args...))
		}
	}
	add(s.KeepNodes, "--keep-nodes")
	add(s.Directed, "--directed")
	add(s.Weighted, "--weighted")
	add(s.Bipartite, "--bipartite")
	add(s.Fit != forecast.FitPredictive, "--fit %s", s.Fit)
	add(s.EWMABeta != usual.EWMABeta, "--ewma-beta %v", s.EWMABeta)
	add(s.ParameterSmoothing != usual.ParameterSmoothing, "--parameter-smoothing %v", s.ParameterSmoothing)
	add(s.NewLinkTemperature != usual.NewLinkTemperature, "--new-link-temperature %s", s.NewLinkTemperature)
	if p := s.Parameters; p != nil {
		add(true, "--omega1 %v --omega2 %v --lambda %v", p.Omega1, p.Omega2, p.Lambda)
	}
	return strings.Join(words, " ")
}
