package store

import (
	"encoding/json"

	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/forecast"
)

type storedReport struct {
	Nodes      int                                 `json:"nodes"`
	Edges      int                                 `json:"edges"`
	Changes    storedChanges                       `json:"changes"`
	Embedding  storedEmbeddingSummary              `json:"embedding"`
	Fit        *storedFit                          `json:"fit"`
	Parameters storedParameters                    `json:"parameters"`
	Score      *storedScore                        `json:"score"`
	Scores     map[forecast.ModelName]*storedScore `json:"scores,omitempty"`
	Eligible   *storedEligible                     `json:"eligible,omitempty"`
	Horizons   []storedHorizonScore                `json:"horizons,omitempty"`
	Weight     *storedWeightScore                  `json:"weight,omitempty"`
	Surprise   *storedSurprise                     `json:"surprise,omitempty"`
	Estimated  bool                                `json:"estimated"`
	Warnings   []storedWarning                     `json:"warnings"`
}

type storedChanges struct {
	NodesArrived   int `json:"nodes_arrived"`
	NodesLeft      int `json:"nodes_left"`
	LinksNew       int `json:"links_new"`
	LinksReturning int `json:"links_returning"`
	LinksEnded     int `json:"links_ended"`
}

type storedEmbeddingSummary struct {
	Source      string  `json:"source"`
	Radius      float64 `json:"radius"`
	Temperature float64 `json:"temperature"`
}

type storedFit struct {
	storedParameters
	LogLikelihood float64 `json:"log_likelihood"`
	Pairs         int64   `json:"pairs"`
}

type storedScore struct {
	LogLoss          float64 `json:"log_loss"`
	BaselineLogLoss  float64 `json:"baseline_log_loss"`
	Skill            float64 `json:"skill"`
	ExpectedLinks    float64 `json:"expected_links"`
	ObservedLinks    int64   `json:"observed_links"`
	ExpectedNewLinks float64 `json:"expected_new_links"`
	ObservedNewLinks int64   `json:"observed_new_links"`
	LogLossError     float64 `json:"log_loss_error,omitempty"`
}

type storedWeightScore struct {
	Links                int64   `json:"links"`
	MeanAbsoluteLogError float64 `json:"mean_absolute_log_error"`
	BaselineError        float64 `json:"baseline_error"`
	Coverage             float64 `json:"coverage"`
}

type storedEligible struct {
	Linked      storedCount `json:"linked"`
	Lapsed      storedCount `json:"lapsed"`
	NeverLinked storedCount `json:"never_linked"`
}

type storedHorizonScore struct {
	Horizon  int                                 `json:"horizon"`
	Eligible storedEligible                      `json:"eligible"`
	Scores   map[forecast.ModelName]*storedScore `json:"scores"`
}

type storedCount struct {
	Pairs int64 `json:"pairs"`
	Links int64 `json:"links"`
}

type storedSurprise struct {
	Score      float64 `json:"score"`
	Surprising bool    `json:"surprising"`
}

func storeReport(r forecast.Report) storedReport {
	stored := storedReport{
		Nodes:      r.Nodes,
		Edges:      r.Edges,
		Changes:    storedChanges(r.Changes),
		Embedding:  storedEmbeddingSummary(r.Embedding),
		Parameters: storedParameters(r.Parameters),
		Score:      storeScore(r.Score),
		Scores:     convertByModel(r.Scores, storeScore),
		Weight:     (*storedWeightScore)(r.Weight),
		Surprise:   (*storedSurprise)(r.Surprise),
		Estimated:  r.Estimated,
		Warnings:   storeWarnings(r.Warnings),
	}
	if f := r.Fit; f != nil {
		stored.Fit = &storedFit{storedParameters(f.Parameters), f.LogLikelihood, f.Pairs}
	}
	if e := r.Eligible; e != nil {
		stored.Eligible = new(storeEligible(*e))
	}
	for _, h := range r.Horizons {
		stored.Horizons = append(stored.Horizons, storedHorizonScore{h.Horizon, storeEligible(h.Eligible), convertByModel(h.Scores, storeScore)})
	}
	return stored
}

// read returns nil for nil, which is the report of a step that is not ready.
func (r *storedReport) read() *forecast.Report {
	if r == nil {
		return nil
	}
	report := &forecast.Report{
		Nodes:      r.Nodes,
		Edges:      r.Edges,
		Changes:    forecast.Changes(r.Changes),
		Embedding:  forecast.EmbeddingSummary(r.Embedding),
		Parameters: engine.Parameters(r.Parameters),
		Score:      r.Score.read(),
		Scores:     convertByModel(r.Scores, (*storedScore).read),
		Weight:     (*forecast.WeightScore)(r.Weight),
		Surprise:   (*forecast.Surprise)(r.Surprise),
		Estimated:  r.Estimated,
		Warnings:   readWarnings(r.Warnings),
	}
	if f := r.Fit; f != nil {
		report.Fit = &engine.Fit{Parameters: engine.Parameters(f.storedParameters), LogLikelihood: f.LogLikelihood, Pairs: f.Pairs}
	}
	if e := r.Eligible; e != nil {
		report.Eligible = new(e.read())
	}
	for _, h := range r.Horizons {
		report.Horizons = append(report.Horizons, forecast.HorizonScore{Horizon: h.Horizon, Eligible: h.Eligible.read(), Scores: convertByModel(h.Scores, (*storedScore).read)})
	}
	return report
}

func storeEligible(e forecast.Eligible) storedEligible {
	return storedEligible{storedCount(e.Linked), storedCount(e.Lapsed), storedCount(e.NeverLinked)}
}

func (e storedEligible) read() forecast.Eligible {
	return forecast.Eligible{Linked: engine.Count(e.Linked), Lapsed: engine.Count(e.Lapsed), NeverLinked: engine.Count(e.NeverLinked)}
}

func storeScore(s *forecast.Score) *storedScore { return (*storedScore)(s) }

func (s *storedScore) read() *forecast.Score { return (*forecast.Score)(s) }

type storedWarning struct {
	Code    string `json:"code"`
	Message string `json:"message"`
}

func storeWarnings(warnings []forecast.Warning) []storedWarning {
	return convertAll(warnings, func(w forecast.Warning) storedWarning { return storedWarning(w) })
}

func readWarnings(warnings []storedWarning) []forecast.Warning {
	return convertAll(warnings, func(w storedWarning) forecast.Warning { return forecast.Warning(w) })
}

// UnmarshalJSON also reads a warning of version format.WarningText.
func (w *storedWarning) UnmarshalJSON(data []byte) error {
	var text string
	if json.Unmarshal(data, &text) == nil {
		*w = storedWarning(forecast.ParseWarning(text))
		return nil
	}
	type object storedWarning
	return json.Unmarshal(data, (*object)(w))
}
