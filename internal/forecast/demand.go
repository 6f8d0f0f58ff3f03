package forecast

import (
	"github.com/linkcast/linkcast/internal/cohort"
	"github.com/linkcast/linkcast/internal/embed"
	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/engine/allpairs"
	"github.com/linkcast/linkcast/internal/forecast/model"
	"github.com/linkcast/linkcast/internal/forecast/ranking"
	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/outlook"
)

// Demand is the memory, in bytes, that a step takes beyond its view's.
type Demand struct {
	Kept     int64 // growth of the view, and what the writer keeps besides the triangle
	Scratch  int64 // released when the step ends
	Triangle int64 // optional: the writer's state for all pairs, in total
}

// Demand estimates, in O(nodes), what stepping v with the snapshot takes. It assumes that every edge is new.
func (v *View) Demand(snapshot *graph.Snapshot) Demand {
	_, present, arrivals := v.numberNodes(snapshot)
	before := model.Size{Steps: v.Step(), Nodes: len(v.names.ids), EverLinked: v.history.EverLinked(), Kind: v.settings.Kind()}
	after := model.Size{Steps: before.Steps + 1, Nodes: before.Nodes + len(arrivals), EverLinked: before.EverLinked + len(snapshot.Edges), Kind: before.Kind}
	d := Demand{
		Kept:     engine.HistoryBytes(len(arrivals), len(present), len(snapshot.Edges)) + int64(len(v.rankers))*(ranking.Bytes(after.Nodes)-ranking.Bytes(before.Nodes)),
		Scratch:  allpairs.StepBytes(after.Nodes, after.EverLinked),
		Triangle: allpairs.TriangleBytes(v.history, present),
	}
	d.Kept += allpairs.ListBytes(after.EverLinked)
	for _, id := range arrivals {
		d.Kept += int64(len(id)) + nameOverhead
	}
	if snapshot.Embedding == nil || len(snapshot.Embedding.Nodes) < len(present) {
		d.Scratch = max(d.Scratch, embed.Bytes(len(present), after.EverLinked))
	}
	var perMember int64
	for _, m := range v.settings.running() {
		own := m.Demand(before, after)
		d.Kept += own.Kept + int64(min(after.Steps, cohort.LastHorizon))*own.Stored
		d.Scratch, perMember = d.Scratch+own.Scratch, perMember+own.PerMember
	}
	if after.Steps > ScoredHorizons[0] { // by then the fit has freed its half of the engine's scratch
		d.Scratch += max(cohort.Bytes(after.Nodes, after.EverLinked, perMember)-allpairs.StepBytes(after.Nodes, after.EverLinked)/2, 0)
	}
	models := len(v.outlooks) // their tables are made anew, while the view before still has its own
	d.Kept += outlook.Bytes(len(arrivals), models) + int64(models*min(after.Steps, cohort.LastHorizon))*outlook.StoredBytes()
	d.Scratch = max(d.Scratch, outlook.Bytes(before.Nodes, models)+outlook.ScratchBytes(after.Nodes, models))
	if v.stages != nil {
		own := v.stages.Demand(snapshot, before, after)
		d.Kept, d.Scratch = d.Kept+own.Kept, d.Scratch+own.Scratch
	}
	return d
}
