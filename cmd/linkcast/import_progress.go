package main

import (
	"net/url"
	"time"

	"github.com/linkcast/linkcast/client"
	"github.com/linkcast/linkcast/internal/graphio"
)

// maxWarnings bounds the server's warnings that one import repeats.
const maxWarnings = 10

// importTracker shows an import's progress.
type importTracker struct {
	con                  *console
	remote               serverFlags
	total, sent, skipped int
	warned               map[string]bool
	example              url.Values // a pair that is linked in the newest step that has any
}

func (t *importTracker) Skipped(step graphio.Step) {
	t.skipped++
	t.pickExample(step)
}

func (t *importTracker) TookBack(held client.Report) {
	t.con.say("Step %d (%s) has gained links since it was sent, so it was taken back to be sent again.", held.Step, held.Label)
}

func (t *importTracker) Shifted(step graphio.Step, by time.Duration) {
	t.con.warn("the window %s opens at its first event, %v from where the network's last step ended; calendar windows, or --start, keep windows in line", step.Label, by.Abs())
}

func (t *importTracker) Sent(step graphio.Step, report client.Report) {
	t.sent++
	t.pickExample(step)
	for _, warning := range report.Warnings {
		if t.warned[warning] {
			continue
		}
		t.warned[warning] = true
		switch {
		case len(t.warned) <= maxWarnings || step.Number == t.total:
			text := inOwnTerms(warning)
			t.con.warn("step %d: %s%s", report.Step, text, t.remote.reminder(text))
		case len(t.warned) == maxWarnings+1:
			t.con.warn("further warnings are in the steps' reports")
		}
	}
	t.con.progress(step.Number, t.total)
}

func (t *importTracker) pickExample(step graphio.Step) {
	for a := range step.Snapshot.Arcs() {
		t.example = url.Values{"source": {step.Snapshot.Nodes[a.Source]}, "target": {step.Snapshot.Nodes[a.Target]}}
		return
	}
}
