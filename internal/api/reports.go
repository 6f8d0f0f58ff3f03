package api

import (
	"fmt"
	"strconv"

	"github.com/linkcast/linkcast/client"
	"github.com/linkcast/linkcast/internal/store"
	"github.com/linkcast/linkcast/internal/wire"
)

func reportOf(network string, r store.Record) client.Report {
	d := client.Report{Nodes: r.Nodes}
	if r.Report != nil {
		d = wire.Report(r.Report)
	}
	d.Network, d.Step, d.Label, d.Status, d.Failure = network, r.Step, r.Label, client.Status(r.Status), r.Failure
	d.Edges, d.Dropped, d.Digest, d.ReceivedAt = r.Edges, wire.Dropped(r.Intake.Dropped), r.Digest, r.ReceivedAt.UTC()
	d.Start, d.End, d.TimeZone = r.Intake.Period.Start, r.Intake.Period.End, r.Intake.Period.Zone
	d.Warnings = warningsOf(network, r)
	return d
}

// warningsOf lists what was noticed while a snapshot was read, and then while its step was computed.
func warningsOf(network string, r store.Record) []string {
	var warnings []string
	for _, warning := range r.Intake.Warnings {
		warnings = append(warnings, warning.Message)
	}
	if d := r.Intake.Dropped; d.SelfLoops+d.Repeats > 0 {
		repeating := "in either direction"
		if r.Intake.Directed {
			repeating = "in the same direction"
		}
		warnings = append(warnings, fmt.Sprintf("edges were dropped: %d self-loops, and %d that repeat another %s", d.SelfLoops, d.Repeats, repeating))
	}
	if r.Report != nil {
		for _, warning := range r.Report.Warnings {
			warnings = append(warnings, warningText(warning, network, r.Step))
		}
	}
	return warnings
}

func (a *api) getSnapshot(r *request) (reply, error) {
	step, err := r.stepToRead()
	if err != nil {
		return reply{}, err
	}
	record, err := a.Service.Record(r.Context(), r.network, step)
	return jsonReply(reportOf(r.network, record)), err
}

func (a *api) listSnapshots(r *request) (reply, error) {
	limit, after := r.limit(maxPage), r.integer("cursor", 0, 0, maxStep)
	if r.err != nil {
		return reply{}, r.err
	}
	records, err := a.Service.Records(r.Context(), r.network, after, limit+1, r.lease)
	if err != nil {
		return reply{}, err
	}
	var page client.ReportPage
	if len(records) > limit {
		records = records[:limit]
		page.Next = r.linkNext(strconv.Itoa(records[limit-1].Step))
	}
	for _, record := range records {
		page.Snapshots = append(page.Snapshots, reportOf(r.network, record))
	}
	return listReply(page, func(t *table) { t.reports(page.Snapshots) }), nil
}

func (t *table) reports(reports []client.Report) {
	t.header("step", "label", "status", "nodes", "edges", "omega1", "omega2", "lambda",
		"log_loss", "baseline_log_loss", "skill", "expected_links", "observed_links")
	for _, d := range reports {
		t.integers(d.Step).text(d.Label, string(d.Status)).integers(d.Nodes, d.Edges).parameters(d.Parameters)
		if s := d.Score; s == nil {
			t.blank(5)
		} else {
			t.numbers(s.LogLoss, s.BaselineLogLoss, s.Skill, s.ExpectedLinks).integers(int(s.ObservedLinks))
		}
		t.end()
	}
}
