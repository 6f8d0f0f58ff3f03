package backtest

import (
	"fmt"
	"strings"

	"github.com/linkcast/linkcast/internal/forecast"
)

// Advice is what to do with a backtest's findings.
type Advice struct {
	Settings forecast.Settings `json:"settings"` // a body for PUT /v1/networks/{name}
	Flags    string            `json:"flags"`    // the same for linkcast import
	Reason   string            `json:"reason"`
	Cautions []string          `json:"cautions"`
}

// worthLearning is the gain in skill for which the adaptive model's cost is advised.
const worthLearning = 0.005

// fewLinks is the number of links below which chance can decide between the models.
const fewLinks = 200

func advise(r *Result, nodesComeAndGo bool) Advice {
	a := Advice{Settings: r.Settings, Cautions: []string{}}
	a.Settings.Model = forecast.ClosedForm
	best := r.Models[ClosedForm]
	a.Reason = "The closed form " + verdict(best.Skill) + "."
	if learned := r.Models[Adaptive]; learned != nil && learned.Skill >= best.Skill+worthLearning {
		a.Settings.Model, best = forecast.Adaptive, learned
		a.Reason = fmt.Sprintf("The adaptive model %s, against %.1f%% for the closed form.", verdict(best.Skill), 100*r.Models[ClosedForm].Skill)
	} else if learned != nil {
		a.Reason += " The adaptive model adds too little to be worth its cost."
	}
	a.Flags = flags(a.Settings)

	caution := func(applies bool, format string, args ...any) {
		if applies {
			a.Cautions = append(a.Cautions, fmt.Sprintf(format, args...))
		}
	}
	caution(best.Skill <= 0, "No model beats the baseline here. A longer --window, or more steps, may help.")
	caution(best.ObservedLinks < fewLinks, "Only %d links were scored, so these figures owe much to chance.", best.ObservedLinks)
	caution(r.FromStep < 4, "The baseline knows next to nothing before step 4, which flatters skill.")
	caution(nodesComeAndGo && !r.Settings.KeepNodes,
		"Nodes come and go, and these forecasts hold only for pairs whose nodes both turn up. If silent nodes are still there, add --keep-nodes.")
	caution(r.ByStep[len(r.ByStep)-1].CutShort, "The last window is cut short, which counts against every forecast; --hold-back leaves it out.")
	caution(r.Estimated, "The state of all pairs did not fit in --pair-memory-mib, so fits and scores come from samples.")
	return a
}

func verdict(skill float64) string {
	if skill < 0 {
		return fmt.Sprintf("has %.1f%% more log loss than the baseline", -100*skill)
	}
	return fmt.Sprintf("removes %.1f%% of the baseline's log loss", 100*skill)
}

// flags spells the model, and the other settings that are not the defaults.
func flags(s forecast.Settings) string {
	usual, _ := forecast.Choices{Fit: &s.Fit}.Resolve()
	words := []string{"--model " + string(s.Model)}
	add := func(differs bool, format string, args ...any) {
		if differs {
			words = append(words, fmt.Sprintf(format, args...))
		}
	}
	add(s.KeepNodes, "--keep-nodes")
	add(s.Fit != forecast.FitPredictive, "--fit %s", s.Fit)
	add(s.EWMABeta != usual.EWMABeta, "--ewma-beta %v", s.EWMABeta)
	add(s.ParameterSmoothing != usual.ParameterSmoothing, "--parameter-smoothing %v", s.ParameterSmoothing)
	add(s.NewLinkTemperature != usual.NewLinkTemperature, "--new-link-temperature %s", s.NewLinkTemperature)
	if p := s.Parameters; p != nil {
		add(true, "--omega1 %v --omega2 %v --lambda %v", p.Omega1, p.Omega2, p.Lambda)
	}
	return strings.Join(words, " ")
}
