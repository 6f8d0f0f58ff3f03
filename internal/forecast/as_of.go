package forecast

import (
	"fmt"

	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/forecast/stages"
)

// AsOf returns the view as it was after an earlier step, to the bit. It takes the reports of
// all steps up to that one, oldest first, and that step's Outcome.State. The result shares v's
// positions, so it takes O(positions + ever-linked pairs/β). It is for queries, and must not be extended.
func (v *View) AsOf(reports []*Report, state []byte) (*View, error) {
	step := len(reports)
	history, links := v.history.AsOf(step), v.links
	if links != nil {
		links = links.Rewind(step, links.Kind(), nil)
	}
	known := v.names
	if history.Nodes() < len(known.ids) {
		known = new(names).with(known.ids[:history.Nodes()])
	}
	past := NewView(v.settings)
	for _, report := range reports {
		past = past.next(known, history, links, *report)
	}
	if err := past.open(state); err != nil {
		return nil, fmt.Errorf("step %d: %w", step, err)
	}
	return past, nil
}

// AsOfBytes estimates the most memory that a result of AsOf holds besides what it shares with v.
func (v *View) AsOfBytes() int64 {
	return v.Bytes() - v.history.Bytes() + engine.HistoryBytes(v.history.Nodes(), 0, v.history.EverLinked())
}

// RevisionAt identifies a step from 1 to the newest. Only views that share that step in memory agree on it.
func (v *View) RevisionAt(step int) engine.Revision { return v.history.RevisionAt(step) }

// WithOutcomes returns a copy of v whose answers also say what happened, as far as a later view of the same network knows.
func (v *View) WithOutcomes(later *View) *View {
	informed := *v
	informed.later = later
	return &informed
}

// addOutcome says what became of a pair in the steps up to the horizon. v must know a later view.
func (v *View) addOutcome(a *Answer, pair stages.Pair, horizon int) {
	later, last := v.later, v.Step()+horizon
	linked := later.newestLink(pair, v.Step()+1, last)
	if linked > 0 || last <= later.Step() {
		a.OutcomeWithin = new(linked > 0)
	}
	if last <= later.Step() {
		a.Outcome = new(linked == last)
		a.Absent = !later.history.PresentAt(pair.Source, last) || !later.history.PresentAt(pair.Target, last)
	}
	if linked == last && v.settings.Weighted {
		a.OutcomeWeight = later.stages.WeightAt(pair, last)
	}
}

// newestLink returns the newest of the steps from first to last at which source linked to target, or 0.
func (v *View) newestLink(pair stages.Pair, first, last int) int {
	link := v.history.Link(pair.Edge())
	if link == nil {
		return 0
	}
	for run := range v.history.Runs(link) {
		for step := min(int(run.Last), last); step >= max(int(run.First), first); step-- {
			if !v.settings.Directed || v.stages.LinkedAt(pair, step) {
				return step
			}
		}
	}
	return 0
}
