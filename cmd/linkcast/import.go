package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"iter"
	"net/url"
	"strings"

	"github.com/linkcast/linkcast/client"
	"github.com/linkcast/linkcast/internal/graphio"
	"github.com/linkcast/linkcast/internal/transfer"
	"github.com/linkcast/linkcast/internal/wire"
)

type importCommand struct {
	Files   []string `arg:"" name:"file" help:"Edge lists, event logs, folders of them, or one export; - is standard input."`
	Network string   `placeholder:"NAME" help:"The network to create or continue. An export knows its own."`
	DryRun  bool     `help:"Say how the files read, and send nothing."`
	Append  bool     `help:"Put these steps after those that the network has, instead of matching them from step 1."`

	Reading  fileFlags    `embed:""`
	Settings settingFlags `embed:""`
	Remote   serverFlags  `embed:""`
}

func (importCommand) Help() string {
	return `Run it again to continue where it stopped, or after a log has grown: it checks what the server holds, and sends only the rest.

    linkcast import mail.csv --window 7d --keep-nodes --network mail
    linkcast import weeks/ --network as`
}

// importPlan is what an import sends, from a series or from an export.
type importPlan struct {
	network        string
	settings       client.SettingsRequest
	watch          [][2]string
	steps          iter.Seq2[graphio.Step, error]
	count          int
	nodesComeAndGo bool
}

func (c *importCommand) Run(ctx context.Context, con *console) error {
	if _, err := c.Settings.choices().Resolve(); err != nil {
		return err
	}
	sources, notes, err := graphio.Sources(c.Files)
	if err != nil {
		return err
	}
	if len(sources) == 1 {
		file, err := sources[0].Open()
		if err != nil {
			return err
		}
		defer file.Close()
		isArchive, whole := transfer.IsArchive(file)
		if isArchive {
			archive, err := transfer.OpenArchive(whole)
			if err != nil {
				return fmt.Errorf("%s: %w", sources[0].Name, err)
			}
			defer archive.Close()
			return c.restore(ctx, con, sources[0].Name, archive)
		}
		sources[0] = graphio.ReaderSource(sources[0].Name, whole)
	}
	if c.Network == "" && !c.DryRun {
		return errors.New("name the network with --network, or give --dry-run to see how the files read")
	}
	series, err := graphio.ReadSeries(sources, c.Reading.options())
	if err != nil {
		return err
	}
	series.Reading.Notes = append(series.Reading.Notes, notes...)
	summary := series.Summary()
	describeSeries(con.say, series.Reading, summary)
	return c.send(ctx, con, importPlan{
		network: c.Network, settings: wire.SettingsRequest(c.Settings.choices()),
		steps: transfer.SeriesSteps(series), count: series.Len(), nodesComeAndGo: summary.NodesComeAndGo,
	})
}

func (c *importCommand) restore(ctx context.Context, con *console, name string, archive *transfer.Archive) error {
	if c.Reading != (fileFlags{}) {
		return fmt.Errorf("%s is an export, whose steps are fixed; leave out the flags for reading files and cutting them into steps", name)
	}
	con.say("Read %s, an export of network %q with %s", name, archive.Network, stepCount(archive.Steps))
	return c.send(ctx, con, importPlan{
		network: cmp.Or(c.Network, archive.Network), settings: transfer.Overlay(archive.Settings, wire.SettingsRequest(c.Settings.choices())),
		watch: archive.Watch, steps: archive.All(), count: archive.Steps,
	})
}

func (c *importCommand) send(ctx context.Context, con *console, plan importPlan) error {
	const churn = "Most nodes come and go between steps. If they are only quiet, as in mail or calls, and not gone, %s."
	suggest := plan.nodesComeAndGo && plan.settings.KeepNodes == nil
	if c.DryRun {
		if suggest {
			con.say(churn, "give --keep-nodes")
		}
		con.say("Nothing was sent (--dry-run).")
		return nil
	}
	api, err := c.Remote.connect(con)
	if err != nil {
		return err
	}
	defer api.Close()
	tracker := &importTracker{con: con, total: plan.count, warned: map[string]bool{}}
	job := transfer.Import{
		Client: api, Network: plan.network, Settings: plan.settings, Steps: plan.steps,
		Windows: c.Reading.Window != "", Append: c.Append, Events: tracker,
	}
	newest, err := job.Run(ctx)
	if err == nil && len(plan.watch) > 0 {
		_, err = api.PutWatchList(ctx, plan.network, plan.watch)
	}
	if err != nil {
		if tracker.sent > 0 {
			con.warn("%d of %d steps are stored; the same command continues from there", tracker.sent+tracker.skipped, plan.count)
		}
		return withRemedy(err)
	}
	con.say("Network %q is at step %d: %d sent, %d there already.", plan.network, newest.Step, tracker.sent, tracker.skipped)
	if suggest {
		if network, err := api.Network(ctx, plan.network); err == nil && !network.Settings.KeepNodes {
			con.say(churn, "import them as a new network with --keep-nodes")
		}
	}
	if tracker.example != nil {
		con.say("Ask for a forecast:")
		con.say("  %s", c.curl(api.NetworkURL(plan.network)+"/probability?"+tracker.example.Encode()))
	}
	return nil
}

// curl writes a command that fetches an address. It names the token, but never shows it.
func (c *importCommand) curl(address string) string {
	quoted := "'" + strings.ReplaceAll(address, "'", `'\''`) + "'"
	if c.Remote.Token != "" {
		return `curl -H "Authorization: Bearer $LINKCAST_TOKEN" ` + quoted
	}
	return "curl " + quoted
}

// maxWarnings bounds the server's warnings that one import repeats.
const maxWarnings = 10

// importTracker shows an import's progress.
type importTracker struct {
	con                  *console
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
			t.con.warn("step %d: %s", report.Step, warning)
		case len(t.warned) == maxWarnings+1:
			t.con.warn("further warnings are in the steps' reports")
		}
	}
	t.con.progress(step.Number, t.total)
}

func (t *importTracker) pickExample(step graphio.Step) {
	if s := step.Snapshot; len(s.Edges) > 0 {
		t.example = url.Values{"source": {s.Nodes[s.Edges[0].U]}, "target": {s.Nodes[s.Edges[0].V]}}
	}
}
