package backtest

import (
	_ "embed" // for the template
	"html/template"
	"io"
	"math"

	"github.com/linkcast/linkcast/client"
	"github.com/linkcast/linkcast/internal/web"
	"github.com/linkcast/linkcast/internal/wire"
)

//go:embed report.html
var reportSource string

var reportPage = template.Must(template.New("report").Parse(reportSource))

// figures are what the report's script, the web page's report.js, draws.
type figures struct {
	Verdict       client.Verdict     `json:"verdict"`
	Settings      client.Settings    `json:"settings"`
	MemoryHorizon *float64           `json:"memory_horizon"`
	Models        []Forecaster       `json:"models"`
	Horizon       int                `json:"horizon"`
	Steps         []client.Report    `json:"steps"` // with Scores only where they were scored, and those at the horizon
	Calibration   client.Calibration `json:"calibration"`
}

// WriteHTML writes the result as one page that needs no other file. Its charts
// are those of the web page; the verdict and the tables show without a script.
func (r *Result) WriteHTML(w io.Writer, title string) error {
	return reportPage.Execute(w, struct {
		Head                        template.HTML
		Title, Scope, Grounds, Body string
		Advice                      Advice
		Tables                      []table
		Figures                     figures
	}{web.StandaloneHead("css/report.css", "js/report.js"), title, r.scope(), r.grounds(), r.Advice.body(), r.Advice, r.tables(), r.figures()})
}

func (r *Result) figures() figures {
	f := figures{Verdict: r.Verdict, Settings: wire.Settings(r.Settings), Models: r.models(), Horizon: r.Horizon, Calibration: wire.Calibration(r.Calibration)}
	if horizon := r.ByStep[len(r.ByStep)-1].Parameters.MemoryHorizon(); !math.IsInf(horizon, 0) {
		f.MemoryHorizon = &horizon
	}
	for _, step := range r.ByStep {
		report := step.report()
		report.Scores = map[client.Model]client.Score{}
		for _, model := range f.Models {
			if score, scored := step.score(model); scored {
				report.Scores[client.Model(model)] = score
			}
		}
		f.Steps = append(f.Steps, report)
	}
	return f
}
