package main

import (
	"cmp"
	"context"
	"errors"
	"iter"

	"github.com/linkcast/linkcast/internal/forecast"
	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/graphio"
	"github.com/linkcast/linkcast/internal/transfer"
)

type importCommand struct {
	Files    []string `arg:"" name:"file" help:"Edge lists, event logs, folders of them, or one export; - is standard input."`
	Network  string   `placeholder:"NAME" predictor:"network" help:"The network to create or continue. An export knows its own."`
	DryRun   bool     `help:"Say how the files read, and send nothing."`
	Append   bool     `help:"Put these steps after those that the network has, instead of matching them from step 1."`
	AllowGap bool     `help:"Accept a gap or an overlap in time between the network's steps and these."`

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
	settings       forecast.SettingsRequest
	watch          [][2]string
	steps          iter.Seq2[graphio.Step, error]
	count          int
	nodesComeAndGo bool
	corrected      bool
}

func (c *importCommand) Run(ctx context.Context, con *console) error {
	if _, err := c.Settings.request().Resolve(); err != nil {
		return err
	}
	in, err := openInputs(c.Files, c.Reading)
	if err != nil {
		return err
	}
	defer in.close()
	if in.export != nil {
		in.describeExport(con.say)
		return c.restore(ctx, con, in.export)
	}
	if c.Network == "" && !c.DryRun {
		return errors.New("name the network with --network, or give --dry-run to see how the files read")
	}
	request, kind, err := c.settings(ctx, con)
	if err != nil {
		return err
	}
	series, summary, err := in.readSeries(con.say, kind)
	if err != nil {
		return err
	}
	return c.send(ctx, con, importPlan{
		network: c.Network, settings: request, corrected: series.Reading.Corrected,
		steps: transfer.SeriesSteps(series), count: series.Len(), nodesComeAndGo: summary.NodesComeAndGo,
	})
}

// settings returns the settings to ask for, and the kind of snapshot that the network will then take. A
// server that cannot say is passed over here, so that what is wrong with the files is still told first.
func (c *importCommand) settings(ctx context.Context, con *console) (forecast.SettingsRequest, graph.Kind, error) {
	request, current := c.Settings.forNewNetwork(c.Reading), forecast.DefaultSettings()
	if api, err := c.Remote.connect(con); err == nil && !c.DryRun {
		defer api.Close()
		if network, err := api.Network(ctx, c.Network); err == nil {
			request = c.Settings.request()
			current.Directed, current.Weighted, current.Bipartite = network.Settings.Directed, network.Settings.Weighted, network.Settings.Bipartite
		}
	}
	wanted, err := current.With(request)
	return request, wanted.Kind(), err
}

func (c *importCommand) restore(ctx context.Context, con *console, archive *transfer.Archive) error {
	request, err := archive.SettingsWith(c.Settings.request())
	if err != nil {
		return err
	}
	return c.send(ctx, con, importPlan{
		network: cmp.Or(c.Network, archive.Network), settings: request,
		watch: archive.Watch, steps: archive.All(), count: archive.Steps,
	})
}

func (c *importCommand) send(ctx context.Context, con *console, plan importPlan) error {
	const churn = "Most nodes come and go between steps. If they are only quiet, as in mail or calls, and not gone, %s"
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
	tracker := &importTracker{con: con, remote: c.Remote, total: plan.count, warned: map[string]bool{}}
	job := transfer.Import{
		Client: api, Network: plan.network, Settings: plan.settings, Steps: plan.steps,
		Windows: c.Reading.Window != "", Floating: c.Reading.Window != "" && c.Reading.Start == "",
		Append: c.Append, AllowGap: c.AllowGap, Corrected: plan.corrected, Events: tracker,
	}
	newest, err := job.Run(ctx)
	if err == nil && len(plan.watch) > 0 {
		_, err = api.PutWatchList(ctx, plan.network, plan.watch)
	}
	if err != nil {
		if tracker.sent > 0 {
			con.warn("%d of %d steps are stored; the same command continues from there", tracker.sent+tracker.skipped, plan.count)
		}
		return c.Remote.withRemedy(err)
	}
	con.say("Network %q is at step %d: %d sent, %d there already.", plan.network, newest.Step, tracker.sent, tracker.skipped)
	network, err := api.Network(ctx, plan.network)
	if err == nil && suggest && !network.Settings.KeepNodes {
		con.say(churn, "run: linkcast set "+plan.network+" --keep-nodes"+c.Remote.asFlags())
	}
	if tracker.example != nil {
		con.say("Ask for a forecast:")
		con.say("  linkcast outlook %s%s", plan.network, c.Remote.asFlags())
		con.say("  %s", c.curl(api.NetworkURL(plan.network)+"/probability?"+tracker.example.Encode()))
	}
	describeStanding(con.say, network, c.Remote)
	return nil
}

// curl writes a command that fetches an address. It names the token, but never shows it.
func (c *importCommand) curl(address string) string {
	quoted := shellWord(address)
	if c.Remote.Token != "" {
		return `curl -H "Authorization: Bearer $LINKCAST_TOKEN" ` + quoted
	}
	return "curl " + quoted
}
