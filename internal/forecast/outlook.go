package forecast

import (
	"fmt"
	"strings"
	"sync"

	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/forecast/model"
	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/outlook"
	"github.com/linkcast/linkcast/internal/parallel"
)

// Outlook says how many links to expect at the next step.
type Outlook struct {
	Model       ModelName // the one that answered
	LinksNow    int
	Totals      [outlook.Quantities]outlook.Total
	RecordSteps int             // earlier forecasts on whose misses the intervals rest
	Outcome     *outlook.Counts // nil unless known, from View.WithOutcomes
	Note        string
}

const absentTotalsNote = "the expected numbers assume that the present nodes stay and that no others come, while the intervals allow for nodes that come and go"

// Outlook forecasts the totals of the next step. An empty name asks the network's own model.
func (v *View) Outlook(name ModelName) (Outlook, error) {
	q, err := v.resolve(Query{Model: name})
	if err != nil {
		return Outlook{}, err
	}
	o := Outlook{Model: q.Model}
	if v.Step() == 0 {
		return o, nil
	}
	o.LinksNow = v.report.Edges
	o.Totals, o.RecordSteps = v.outlooks[q.Model].Totals()
	var notes []string
	if !v.settings.KeepNodes {
		notes = append(notes, absentTotalsNote)
	}
	if o.RecordSteps < outlook.ShortRecord {
		notes = append(notes, fmt.Sprintf("fewer than %d forecasts have been checked, so the intervals rest partly on what is usual in other networks", outlook.ShortRecord))
	}
	o.Note = strings.Join(notes, "; ")
	if v.knowsNextStep() {
		o.Outcome = v.nextCounts()
	}
	return o, nil
}

// nextCounts counts the links that came at the next step, which v must know.
func (v *View) nextCounts() *outlook.Counts {
	var links [engine.Classes]int
	for pair := range v.later.linksAt(v.Step() + 1) {
		links[v.classOf(pair)]++
	}
	lasted, returned, fresh := links[engine.Linked], links[engine.Lapsed], links[engine.NeverLinked]
	return &outlook.Counts{outlook.Links: lasted + returned + fresh, outlook.New: fresh, outlook.Returning: returned, outlook.Ending: v.report.Edges - lasted}
}

func (r *Report) counts() outlook.Counts {
	return outlook.Counts{outlook.Links: r.Edges, outlook.New: r.Changes.LinksNew, outlook.Returning: r.Changes.LinksReturning, outlook.Ending: r.Changes.LinksEnded}
}

// outlookSources returns what each model's outlook follows from. v must have its forecasters, stages and rankers.
func (v *View) outlookSources() map[ModelName]outlook.Source {
	activity := sync.OnceValue(func() *outlook.Activity { return outlook.NewActivity(v.history, v.linkedBothWays) })
	limits := sync.OnceValue(v.limits)
	sources := map[ModelName]outlook.Source{}
	for _, name := range v.settings.Models() {
		sources[name] = outlook.Source{Nodes: v.history.Nodes(), Activity: activity, Limits: limits, Calibrated: name == Adaptive, Pairs: func(yield func([]Prediction) bool) {
			pairs := v.forecasters[name].PresentPairs()
			if v.settings.Directed {
				pairs = v.shares(name).Ordered(pairs)
			}
			v.rankers[name].Observe(pairs)(yield)
		}}
	}
	return sources
}

// linkedBothWays yields the pairs that have a link in each direction at the newest step.
func (v *View) linkedBothWays(yield func(graph.Edge) bool) {
	if !v.settings.Directed || v.Step() == 0 {
		return
	}
	for link := range v.links.Links(v.Step()) {
		if link.Direction == graph.Both && !yield(link.Edge) {
			return
		}
	}
}

func (v *View) openOutlooks(stored model.State) (err error) {
	v.outlooks = map[ModelName]*outlook.Forecaster{}
	for name, source := range v.outlookSources() {
		v.outlooks[name], err = outlook.Open(name, source, stored)
		if err != nil {
			return fmt.Errorf("%w: %w", errDamagedState, err)
		}
	}
	return nil
}

// learnOutlooks gives v the outlooks that follow those of the step before, and adds them to its state.
func (v *View) learnOutlooks(before *View, state model.State) {
	names, sources := v.settings.Models(), v.outlookSources()
	learned := make([]*outlook.Forecaster, len(names))
	parallel.For(len(names), func(i int) {
		learned[i] = before.outlooks[names[i]].Learn(sources[names[i]], v.report.counts())
	})
	v.outlooks = map[ModelName]*outlook.Forecaster{}
	for i, name := range names {
		v.outlooks[name] = learned[i]
		learned[i].Save(name, state)
	}
}
