package api

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/forecast"
	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/store"
)

const maxPage = 1000

// reportDocument describes a step. The fields that even a pending step has
// hide those of the same name in Report.
type reportDocument struct {
	Network string          `json:"network"`
	Step    int             `json:"step"`
	Label   string          `json:"label"`
	Status  store.Status    `json:"status"`
	Failure string          `json:"failure,omitempty"`
	Nodes   int             `json:"nodes"`
	Edges   int             `json:"edges"`
	Dropped graph.Dropped   `json:"dropped"`
	Fit     *engine.Fit     `json:"fit"`
	Score   *forecast.Score `json:"score"`
	*forecast.Report
	Warnings   []string  `json:"warnings"`
	Digest     string    `json:"digest"`
	ReceivedAt time.Time `json:"received_at"`
}

func reportOf(network string, r store.Record) reportDocument {
	d := reportDocument{
		Network: network, Step: r.Step, Label: r.Label, Status: r.Status, Failure: r.Failure, Nodes: r.Nodes, Edges: r.Edges,
		Dropped: r.Intake.Dropped, Report: r.Report, Warnings: slices.Clone(r.Intake.Warnings), Digest: r.Digest, ReceivedAt: r.ReceivedAt.UTC(),
	}
	if d.Dropped != (graph.Dropped{}) {
		d.Warnings = append(d.Warnings, fmt.Sprintf("edges were dropped: %d self-loops, and %d that repeat another in either direction", d.Dropped.SelfLoops, d.Dropped.Repeats))
	}
	if r.Report == nil {
		return d
	}
	d.Nodes, d.Fit, d.Score = r.Report.Nodes, r.Report.Fit, r.Report.Score
	for _, warning := range r.Report.Warnings { // which name routes without knowing the network
		d.Warnings = append(d.Warnings, strings.ReplaceAll(warning, networkPath("{name}"), networkPath(network)))
	}
	return d
}

func (a *api) getSnapshot(r *request) (reply, error) {
	step := r.step()
	if r.err != nil {
		return reply{}, r.err
	}
	record, err := a.Service.Record(r.Context(), r.network, step)
	return jsonReply(reportOf(r.network, record)), err
}

func (a *api) listSnapshots(r *request) (reply, error) {
	limit, after := r.integer("limit", maxPage, 1, maxPage), r.integer("cursor", 0, 0, maxStep)
	if r.err != nil {
		return reply{}, r.err
	}
	records, err := a.Service.Records(r.Context(), r.network, after, limit+1)
	if err != nil {
		return reply{}, err
	}
	var page struct {
		Snapshots []reportDocument `json:"snapshots"`
		Next      *string          `json:"next"`
	}
	if len(records) > limit {
		records = records[:limit]
		page.Next = new(strconv.Itoa(records[limit-1].Step))
		r.response.Header().Set("Link", fmt.Sprintf(`<%s/snapshots?limit=%d&cursor=%s>; rel="next"`, networkPath(r.network), limit, *page.Next))
	}
	for _, record := range records {
		page.Snapshots = append(page.Snapshots, reportOf(r.network, record))
	}
	return listReply(page, func(t *table) { t.reports(page.Snapshots) }), nil
}

func (t *table) reports(reports []reportDocument) {
	t.header("step", "label", "status", "nodes", "edges", "omega1", "omega2", "lambda",
		"log_loss", "baseline_log_loss", "skill", "expected_links", "observed_links")
	for _, d := range reports {
		t.integers(d.Step).text(d.Label, string(d.Status)).integers(d.Nodes, d.Edges)
		if d.Report == nil {
			t.parameters(nil)
		} else {
			t.parameters(&d.Parameters)
		}
		if s := d.Score; s == nil {
			t.blank(5)
		} else {
			t.numbers(s.LogLoss, s.BaselineLogLoss, s.Skill, s.ExpectedLinks).integers(int(s.ObservedLinks))
		}
		t.end()
	}
}
