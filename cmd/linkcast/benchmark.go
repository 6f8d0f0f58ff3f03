package main

import (
	"context"
	"encoding/json"
	"slices"
	"strings"

	"github.com/linkcast/linkcast/internal/forecast"
	"github.com/linkcast/linkcast/internal/graphio"
	"github.com/linkcast/linkcast/internal/mrr"
)

type benchmarkCommand struct {
	Files      []string `arg:"" name:"file" help:"A log of directed events with their times; - is standard input."`
	Window     string   `required:"" placeholder:"LENGTH" help:"The length of a snapshot, such as 7d."`
	TimeUnit   string   `placeholder:"UNIT" help:"Of numeric times: s, ms, us, ns, m, h or d."`
	Columns    string   `placeholder:"ROLES" help:"What each column is, where the file does not tell: source, target, time, or - to skip it."`
	Weighted   bool     `help:"Let the models see how many events a link had. The protocol does not."`
	Freeze     bool     `help:"Add no test snapshot: forecast them all from the end of validation."`
	JSON       bool     `name:"json" help:"Print JSON instead of a table."`
	PairMemory uint32   `name:"pair-memory-mib" default:"2048" placeholder:"N" help:"Memory for the state of all pairs; past it they are sampled (default: ${default})."`
}

func (benchmarkCommand) Help() string {
	return `Follows the protocol of Huang et al., "UTG: Towards a Unified View of Snapshot and Event Based Models for Temporal Graphs", and prints the mean reciprocal rank of the test links. The network is directed and keeps its nodes. It needs no server.

    linkcast benchmark CollegeMsg.txt.gz --window 7d`
}

func (c *benchmarkCommand) Run(ctx context.Context, con *console) error {
	settings, err := forecast.SettingsRequest{Model: new(forecast.Adaptive), KeepNodes: new(true), Directed: new(true), Weighted: &c.Weighted}.Resolve()
	if err != nil {
		return err
	}
	nodes, events, err := graphio.ReadEvents(c.Files, graphio.Options{Window: c.Window, TimeUnit: c.TimeUnit, Columns: c.Columns, AsFlags: true})
	if err != nil {
		return err
	}
	result, err := mrr.UTG{
		Nodes: nodes, Events: events, Settings: settings, Freeze: c.Freeze,
		TriangleBytes: int64(c.PairMemory) << 20, Progress: con.progress,
	}.Run(ctx)
	if err != nil {
		return err
	}
	if c.JSON {
		return json.NewEncoder(con.out).Encode(result)
	}
	con.say("Snapshots 0 to %d are for training, and those to %d for validation.", result.LastTraining, result.LastValidation)
	con.say("Mean reciprocal rank of the %d test links, in snapshots %d to %d:", result.TestLinks, result.LastValidation+1, result.LastTest)
	for _, model := range slices.Backward(append([]forecast.ModelName{mrr.EdgeBank}, settings.Models()...)) {
		con.say("  %-12s %.3f", strings.ReplaceAll(string(model), "_", " "), result.MRR[model])
	}
	return nil
}
