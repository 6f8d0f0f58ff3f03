package backtest

import (
	"fmt"

	"github.com/linkcast/linkcast/internal/forecast"
	"github.com/linkcast/linkcast/internal/phrase"
)

// Weights is how the forecasts of weights fared over the steps scored. They are the same for every model.
type Weights struct {
	Links                int64   `json:"links"`
	MeanAbsoluteLogError float64 `json:"mean_absolute_log_error"` // of the median
	BaselineError        float64 `json:"baseline_error"`          // the same for "as last time"
	Coverage             float64 `json:"coverage"`                // of the 80% interval
}

// addWeights takes nil for a step without a score.
func (r *Result) addWeights(step *forecast.WeightScore) {
	if step == nil {
		return
	}
	if r.Weights == nil {
		r.Weights = new(Weights)
	}
	*r.Weights = Weights(forecast.WeightScore(*r.Weights).Plus(*step))
}

// linkTables are of the measures that are taken over the links that came, not over pairs.
func (r *Result) linkTables() (tables []table) {
	ranks := table{Title: "Each link ranked against the other targets of its source", Head: []string{"", "MRR"}}
	if r.MRREstimated {
		ranks.Title += ", from a sample of the sources"
	}
	for _, f := range forecasters() {
		if p := r.Models[f]; p != nil && p.MRR != nil {
			ranks.Rows = append(ranks.Rows, []string{f.label(), share(p.MRR)})
		}
	}
	if len(ranks.Rows) > 0 {
		tables = append(tables, ranks)
	}
	if w := r.Weights; w != nil {
		tables = append(tables, table{
			Title: fmt.Sprintf("The weights of %s links", phrase.Grouped(w.Links)),
			Head:  []string{"", "mean absolute log error", "inside the 80% interval"},
			Rows: [][]string{
				{"forecast", share(&w.MeanAbsoluteLogError), fmt.Sprintf("%.1f%%", 100*w.Coverage)},
				{"as last time", share(&w.BaselineError), "-"},
			},
		})
	}
	return tables
}
