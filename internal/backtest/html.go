package backtest

import (
	_ "embed" // for the template
	"fmt"
	"html/template"
	"io"
	"math"

	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/forecast"
)

//go:embed report.html
var reportSource string

var reportPage = template.Must(template.New("report").Parse(reportSource))

// WriteHTML writes the result as one page that needs no other file and runs no script.
func (r *Result) WriteHTML(w io.Writer, title string) error {
	charts := []chart{r.skillChart(), r.reliabilityChart(), r.newLinksChart(), r.parametersChart()}
	if r.Horizon == 1 {
		charts = append(charts, r.everLinkedChart(), r.neverLinkedChart())
	}
	for i := range charts {
		charts[i] = charts[i].laidOut()
	}
	return reportPage.Execute(w, struct {
		Title, Scope, Body string
		Advice             Advice
		Tables             []table
		Charts             []chart
	}{title, r.scope(), r.Advice.body(), r.Advice, r.tables(), charts})
}

func stepAxis() axis {
	a := newAxis("step")
	a.whole = true
	return a
}

// scoreCurve follows one figure of a model's score over the steps at which scored forecasts came to their horizon.
func (r *Result) scoreCurve(name, style string, f Forecaster, of func(all, neverLinked Measures) float64) curve {
	c := curve{Name: name, Style: style}
	for _, step := range r.ByStep[r.FromStep+r.Horizon-2:] {
		own, base := step.measured[f], step.measured[Baseline]
		value := of(own.overall.measures(base.overall), own.classes[engine.NeverLinked].measures(base.classes[engine.NeverLinked]))
		c.add(float64(step.Step), value, "step %d (%s), %s: %.4g", step.Step, step.Label, name, value)
	}
	return c
}

func (r *Result) skillChart() chart {
	c := chart{
		Title: "Skill at each step", Caption: "The share of the baseline's log loss that a model removes. Above 0 is better than the baseline.",
		X: stepAxis(), Y: axis{Label: "skill", fixed: true},
	}
	for _, f := range r.models() {
		curve := r.scoreCurve(f.label(), "line "+string(f), f, func(all, _ Measures) float64 { return all.Skill })
		for _, skill := range curve.ys { // one disaster must not flatten the rest
			c.Y.low, c.Y.high = min(c.Y.low, max(skill, -1)), max(c.Y.high, skill)
		}
		c.Curves = append(c.Curves, curve)
	}
	return c
}

func (r *Result) newLinksChart() chart {
	c := chart{
		Title: "New links, expected and observed", Caption: "Links between pairs that had never linked.",
		X: stepAxis(), Y: axis{Label: "links"},
		Curves: []curve{r.scoreCurve("observed", "dots observed", r.models()[0], func(_, m Measures) float64 { return float64(m.ObservedLinks) })},
	}
	for _, f := range r.models() {
		c.Curves = append(c.Curves, r.scoreCurve(f.label(), "line "+string(f), f, func(_, m Measures) float64 { return m.ExpectedLinks }))
	}
	return c
}

func (r *Result) parametersChart() chart {
	first, second, third := curve{Name: "ω1", Style: "line shade4"}, curve{Name: "ω2", Style: "line shade2"}, curve{Name: "1/(1 + λ)", Style: "line shade0"}
	for _, step := range r.ByStep {
		x, p := float64(step.Step), step.Parameters
		first.add(x, p.Omega1, "step %d, ω1: %.4f", step.Step, p.Omega1)
		second.add(x, p.Omega2, "step %d, ω2: %.4f", step.Step, p.Omega2)
		third.add(x, 1/(1+p.Lambda), "step %d, λ: %.2f", step.Step, p.Lambda)
	}
	return chart{
		Title:   "The closed form's parameters",
		Caption: "How strongly links persist (ω1), how strongly never-linked pairs stay apart (ω2), and how long memory lasts.",
		X:       stepAxis(), Y: axis{Label: "value", high: 1, fixed: true}, Curves: []curve{first, second, third},
	}
}

func (r *Result) reliabilityChart() chart {
	c := chart{
		Title: "Reliability", Caption: "Pairs grouped by forecast. On the diagonal, forecasts come true as often as they say. Those too small to show are at the left edge.",
		X: logAxis("forecast probability"), Y: logAxis("share that linked"),
	}
	least := 0.1
	for _, f := range r.models() {
		curve := curve{Name: f.label(), Style: "line dots " + string(f)}
		for _, bin := range r.Calibration.Reliability[forecast.ModelName(f)] {
			if bin.ObservedLinks >= minLinksPlotted {
				curve.add(bin.Predicted, bin.Empirical, "%s", describe(bin.Tally))
				least = min(least, bin.Empirical)
			}
		}
		c.Curves = append(c.Curves, curve)
	}
	c.X.low, c.X.fixed = math.Floor(math.Log10(least))-1, true
	c.X.high, least = 0, math.Pow(10, c.X.low)
	diagonal := curve{Style: "line dashed observed"}
	diagonal.add(least, least, "")
	diagonal.add(1, 1, "")
	c.Curves = append([]curve{diagonal}, c.Curves...)
	return c
}

func describe(t forecast.Tally) string {
	return fmt.Sprintf("%s pairs: %s links expected, %s observed", amount(t.Pairs), amount(t.ExpectedLinks), grouped(t.ObservedLinks))
}

// distanceCurves returns the closed form's line and the observed dots for the bins of one Φ.
func distanceCurves(bins []forecast.DistanceBin, phi float64, name, colour string) []curve {
	predicted, observed := curve{Name: name, Style: "line " + colour}, curve{Style: "dots " + colour}
	for _, bin := range bins {
		if math.Abs(bin.Phi-phi) < 0.01 && bin.ObservedLinks >= minLinksPlotted {
			predicted.add(float64(bin.EffectiveDistance), bin.Predicted, "%s", describe(bin.Tally))
			observed.add(float64(bin.EffectiveDistance), bin.Empirical, "%s", describe(bin.Tally))
		}
	}
	if len(predicted.xs) == 0 {
		return nil
	}
	return []curve{predicted, observed}
}

func (r *Result) everLinkedChart() chart {
	c := chart{
		Title: "Pairs that have linked", Caption: "By past activity Φ and effective distance. Lines are the closed form, dots what happened.",
		X: newAxis("effective distance"), Y: axis{Label: "probability", high: 1, fixed: true},
	}
	for i, phi := range [...]float64{0, 0.2, 0.5, 0.7, 1} {
		c.Curves = append(c.Curves, distanceCurves(r.Calibration.EverLinked, phi, fmt.Sprint("Φ ≈ ", phi), fmt.Sprint("shade", i))...)
	}
	return c
}

func (r *Result) neverLinkedChart() chart {
	return chart{
		Title: "Pairs that have never linked", Caption: "The line is the closed form, dots what happened. A close pair that has not linked yet probably has a reason.",
		X: newAxis("effective distance"), Y: logAxis("probability"), Curves: distanceCurves(r.Calibration.NeverLinked, 0, "closed form", string(ClosedForm)),
	}
}
