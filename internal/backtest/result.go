package backtest

import (
	"math"
	"time"

	"github.com/linkcast/linkcast/client"
	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/fault"
	"github.com/linkcast/linkcast/internal/forecast"
	"github.com/linkcast/linkcast/internal/graphio"
	"github.com/linkcast/linkcast/internal/mrr"
)

// Result is what a backtest found. Its JSON form is what `linkcast backtest --json` prints.
type Result struct {
	Steps    int `json:"steps"`     // in the series
	FromStep int `json:"from_step"` // the first that was scored
	Horizon  int `json:"horizon"`
	// At says that the forecasts are of a link at the horizon, and not within it.
	At       bool                        `json:"at"`
	K        int                         `json:"k"`
	Settings forecast.Settings           `json:"-"`
	Models   map[Forecaster]*Performance `json:"models"`
	Advice   Advice                      `json:"advice"`
	// Verdict is on the model that is advised, by the rule by which a server judges its networks.
	Verdict client.Verdict `json:"verdict"`
	// Estimated says that the state of all pairs did not fit at some step, so that fits and scores come from samples.
	Estimated bool `json:"estimated"`
	// MRREstimated says that each MRR comes from a sample of the sources.
	MRREstimated bool                 `json:"mrr_estimated"`
	Weights      *Weights             `json:"weight,omitempty"` // nil unless the network is weighted
	ByStep       []Step               `json:"by_step"`
	Calibration  forecast.Calibration `json:"-"` // of the steps scored
}

// Performance is how one forecaster did, over all eligible pairs and by their history.
type Performance struct {
	Measures
	LogLossError float64  `json:"log_loss_error,omitempty"` // a model's standard error, where pairs were sampled
	Linked       Measures `json:"linked"`
	Lapsed       Measures `json:"lapsed"`
	NeverLinked  Measures `json:"never_linked"`
	Balanced     Balanced `json:"balanced"`
	// BalancedNew leaves out the links that were there at the step before.
	BalancedNew Balanced `json:"balanced_new"`
	// MRR is the mean reciprocal rank of the links. It is nil for the closed form's two parts alone.
	MRR *float64 `json:"mrr"`
}

// Step is one step of the series, scored or not, as a server would report it.
type Step struct {
	Step  int
	Label string
	// Start and End are the time that the step covers. They are zero for an undated step.
	Start, End time.Time
	// CutShort says that the log ended before this window did.
	CutShort bool
	forecast.Report

	measured map[Forecaster]*sums // of the forecasts whose horizon is this step; nil if they are not scored
}

// measurement is how the forecasts of one step fared.
type measurement struct {
	sums        map[Forecaster]*sums
	calibration forecast.Calibration
	weights     *forecast.WeightScore
}

// takeFrom adds what a step itself found out about the forecasts of the step before.
func (m *measurement) takeFrom(outcome *forecast.Outcome) {
	m.calibration, m.weights = outcome.Calibration, outcome.Report.Weight
	for model, score := range outcome.Report.Scores {
		m.sums[Forecaster(model)].lossVariance = score.LogLossError * score.LogLossError
	}
}

// record gathers a Result step by step.
type record struct {
	config Config
	result Result
	sums   map[Forecaster]*sums
	ranks  mrr.Tally
}

func newRecord(c Config, steps int) *record {
	return &record{
		config: c,
		result: Result{Steps: steps, FromStep: c.FromStep, Horizon: c.Horizon, At: c.At, K: c.K, Settings: c.Settings, Models: map[Forecaster]*Performance{}},
		sums:   map[Forecaster]*sums{},
	}
}

// add takes nil for a step that is not scored.
func (r *record) add(step graphio.Step, outcome *forecast.Outcome, measured *measurement) {
	r.result.ByStep = append(r.result.ByStep, Step{Step: step.Number, Label: step.Label, Start: step.Start, End: step.End, CutShort: step.CutShort, Report: outcome.Report})
	r.result.Estimated = r.result.Estimated || outcome.Report.Estimated
	if measured == nil {
		return
	}
	r.result.ByStep[step.Number-1].measured = measured.sums
	r.result.Calibration.Add(measured.calibration)
	r.result.addWeights(measured.weights)
	for f, s := range measured.sums {
		if r.sums[f] == nil {
			r.sums[f] = new(sums)
		}
		r.sums[f].add(s)
	}
}

func (r *record) finish() (*Result, error) {
	baseline := r.sums[Baseline]
	if baseline.overall.Pairs == 0 && r.config.Horizon > 1 {
		return nil, fault.New(fault.Invalid, "nothing_to_score",
			"from step %d on, no two nodes stay present for the whole horizon, so nothing can be scored; try --keep-nodes or a shorter --horizon", r.config.FromStep)
	}
	if baseline.overall.Pairs == 0 {
		return nil, fault.New(fault.Invalid, "nothing_to_score",
			"from step %d on, no two nodes are present that were together before, so nothing can be scored; try --keep-nodes, a longer --window or an earlier --from-step", r.config.FromStep)
	}
	for f, s := range r.sums {
		class := func(c engine.Class) Measures { return s.classes[c].measures(baseline.classes[c]) }
		r.result.Models[f] = &Performance{
			Measures:     s.overall.measures(baseline.overall),
			LogLossError: math.Sqrt(s.lossVariance),
			Linked:       class(engine.Linked),
			Lapsed:       class(engine.Lapsed),
			NeverLinked:  class(engine.NeverLinked),
			Balanced:     s.balanced.balanced(),
			BalancedNew:  s.balancedNew.balanced(),
			MRR:          r.ranks.Of(forecast.ModelName(f)),
		}
	}
	r.result.MRREstimated = r.ranks.Sampled
	r.result.Advice = advise(&r.result, r.config.NodesComeAndGo)
	r.result.Verdict = r.result.judge(Forecaster(r.result.Advice.Settings.Model))
	return &r.result, nil
}
