package main

import (
	"bufio"
	"cmp"
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strconv"

	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/graphio"
	"github.com/linkcast/linkcast/internal/simulate"
)

type simulateCommand struct {
	Out        string `placeholder:"FOLDER" help:"Write each step's edges and embedding to a new or empty folder. Without it, print source, target and step."`
	Nodes      int    `default:"1000" help:"Nodes at the last step."`
	FirstNodes int    `placeholder:"N" help:"Nodes at the first step (default: all)."`
	Steps      int    `default:"20" help:"Number of snapshots."`
	Seed       uint64 `default:"1" help:"The same seed gives the same network."`

	MeanDegree  float64 `group:"Model" default:"6" help:"At the first step, were all nodes there."`
	Temperature float64 `group:"Model" default:"0.6" help:"T of the geometry."`
	Omega1      float64 `group:"Model" default:"0.97" name:"omega1" help:"How strongly links persist."`
	Omega2      float64 `group:"Model" default:"0.7" name:"omega2" help:"How strongly never-linked pairs stay apart."`
	Lambda      float64 `group:"Model" default:"2.2" help:"How fast memory fades."`
	Absence     float64 `group:"Model" default:"0" help:"A node's chance of missing any one step."`
	Noise       float64 `group:"Model" default:"0" help:"How much the written coordinates are blurred."`

	Directed    bool    `group:"Kind of network" help:"Give each link a direction."`
	Reciprocity float64 `group:"Kind of network" default:"0.3" help:"With --directed, the share of linked pairs that link both ways."`
	Weighted    bool    `group:"Kind of network" help:"Give each link a weight."`
	Bipartite   bool    `group:"Kind of network" help:"Link only the odd-numbered nodes, on the left, to the even-numbered ones."`
}

// Validate is called by kong.
func (c *simulateCommand) Validate() error {
	const tiny = 1e-6
	for _, flag := range []struct {
		name               string
		value, least, most float64
	}{
		{"nodes", float64(c.Nodes), 2, graph.MaxNodes},
		{"first-nodes", float64(c.FirstNodes), 0, float64(c.Nodes)},
		{"steps", float64(c.Steps), 1, 100_000},
		{"mean-degree", c.MeanDegree, 0.1, min(1000, graph.MaxEdges/float64(max(c.Nodes, 1)))},
		{"temperature", c.Temperature, 0.01, 0.99},
		{"omega1", c.Omega1, tiny, engine.MaxOmega},
		{"omega2", c.Omega2, tiny, engine.MaxOmega},
		{"lambda", c.Lambda, tiny, engine.MaxLambda},
		{"absence", c.Absence, 0, 1},
		{"noise", c.Noise, 0, 10},
		{"reciprocity", c.Reciprocity, 0, 1},
	} {
		if !(flag.value >= flag.least && flag.value <= flag.most) {
			plain := func(x float64) string { return strconv.FormatFloat(x, 'f', -1, 64) }
			return fmt.Errorf("--%s is %s; it must be from %s to %s", flag.name, plain(flag.value), plain(flag.least), plain(flag.most))
		}
	}
	return c.kind().Check()
}

func (c *simulateCommand) kind() graph.Kind {
	return graph.Kind{Directed: c.Directed, Weighted: c.Weighted, Bipartite: c.Bipartite}
}

func (c *simulateCommand) Run(ctx context.Context, con *console) error {
	write := func(step int, s *graph.Snapshot) error { return printStep(con.out, step, s) }
	if c.Out != "" {
		if entries, _ := os.ReadDir(c.Out); len(entries) > 0 {
			return fmt.Errorf("--out %s is not empty, and import would mix its files with the new ones", c.Out)
		}
		if err := os.MkdirAll(c.Out, 0o777); err != nil {
			return err
		}
		write = c.saveStep
	}
	step := 0
	for snapshot := range simulate.Series(simulate.Config{
		Nodes: c.Nodes, FirstNodes: c.FirstNodes, Steps: c.Steps, Seed: c.Seed,
		MeanDegree: c.MeanDegree, Temperature: c.Temperature, Omega1: c.Omega1, Omega2: c.Omega2, Lambda: c.Lambda,
		Absence: c.Absence, Noise: c.Noise, EdgesOnly: c.Out == "", Kind: c.kind(), Reciprocity: c.Reciprocity,
	}) {
		step++
		if err := cmp.Or(write(step, snapshot), ctx.Err()); err != nil {
			return err
		}
	}
	return nil
}

func printStep(out io.Writer, step int, s *graph.Snapshot) error {
	header := ""
	if step == 1 {
		header = "source target step\n"
		if s.Kind.Weighted {
			header = "source target weight step\n"
		}
	}
	return writeEdges(out, header, s, " "+strconv.Itoa(step))
}

func (c *simulateCommand) saveStep(step int, s *graph.Snapshot) error {
	save := func(extension string, write func(io.Writer) error) error {
		file, err := os.Create(filepath.Join(c.Out, fmt.Sprintf("step%0*d%s", len(strconv.Itoa(c.Steps)), step, extension)))
		if err != nil {
			return err
		}
		return cmp.Or(write(file), file.Close())
	}
	// An edge list cannot name a node without links, so the embedding leaves those out too.
	linked := make([]bool, len(s.Nodes))
	for _, e := range s.Edges {
		linked[e.U], linked[e.V] = true, true
	}
	embedding := graph.Embedding{Radius: s.Embedding.Radius, Temperature: s.Embedding.Temperature}
	for i, p := range s.Embedding.Nodes {
		if c.Bipartite {
			p.ID = graphio.SideID(s.Sides[i], p.ID) // as import --bipartite names the edges' nodes
		}
		if linked[i] {
			embedding.Nodes = append(embedding.Nodes, p)
		}
	}
	return cmp.Or(
		save(".edge", func(w io.Writer) error { return writeEdges(w, "", s, "") }),
		save(".inf_coord", func(w io.Writer) error { return graphio.WriteMercator(w, &embedding, c.MeanDegree) }),
	)
}

func writeEdges(out io.Writer, header string, s *graph.Snapshot, suffix string) error {
	w := bufio.NewWriter(out)
	fmt.Fprint(w, header)
	for a := range s.Arcs() {
		weight := ""
		if s.Kind.Weighted {
			weight = " " + strconv.FormatFloat(a.Weight, 'f', -1, 64)
		}
		fmt.Fprintf(w, "%s %s%s%s\n", s.Nodes[a.Source], s.Nodes[a.Target], weight, suffix)
	}
	return w.Flush()
}
