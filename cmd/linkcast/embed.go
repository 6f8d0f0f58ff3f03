package main

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"os"

	"github.com/linkcast/linkcast/internal/embed"
	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/graphio"
)

type embedCommand struct {
	File   string `arg:"" help:"An edge list; - is standard input."`
	Format string `enum:"json,mercator" default:"json" help:"json, as the API takes it, or mercator, as in a .inf_coord file."`

	Reading tableFlags `embed:""`
}

func (c *embedCommand) Run(ctx context.Context, con *console) error {
	snapshot, err := c.read(con)
	if err != nil {
		return err
	}
	result, err := embed.Embed(ctx, embed.Problem{Nodes: len(snapshot.Nodes), Edges: snapshot.Edges, Sides: snapshot.Sides})
	if err != nil {
		return err
	}
	if !result.Geometric {
		con.warn("note: the graph shows no geometry, so the angles say little")
	}
	e := &graph.Embedding{Radius: result.Radius, Temperature: result.Temperature, Nodes: make([]graph.Point, len(snapshot.Nodes))}
	for i, at := range result.Positions {
		e.Nodes[i] = graph.Point{ID: snapshot.Nodes[i], R: graph.RadialCoordinate(at.LogScale, result.Radius), Theta: at.Theta}
	}
	if c.Format == "mercator" {
		return graphio.WriteMercator(con.out, e, 2*float64(len(snapshot.Edges))/float64(max(1, len(snapshot.Nodes))))
	}
	return json.NewEncoder(con.out).Encode(e)
}

func (c *embedCommand) read(con *console) (*graph.Snapshot, error) {
	var in io.Reader = os.Stdin
	if c.File != "-" {
		file, err := os.Open(c.File)
		if err != nil {
			return nil, err
		}
		defer file.Close()
		in = file
	}
	options := c.Reading.options()
	options.Kind.Bipartite = c.Reading.Bipartite
	snapshot, _, reading, err := graphio.ReadSnapshot(in, options)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", c.File, err)
	}
	con.warn("Read %d nodes and %d edges: %s; %s", len(snapshot.Nodes), len(snapshot.Edges), reading.Files[0].Format(), reading.Files[0].Roles())
	for _, note := range reading.Notes {
		con.warn("note: %s", note)
	}
	return snapshot, nil
}
