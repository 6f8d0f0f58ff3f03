package api

import (
	"bufio"
	"time"

	"github.com/linkcast/linkcast/internal/fault"
	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/store"
)

// posted is a snapshot as it came, in whatever form.
type posted struct {
	snapshot *graph.Snapshot
	intake   store.Intake
	step     int // 0 if none was given
	label    string

	start, end time.Time
	timeZone   string
	allowGap   bool
}

func decodeSnapshot(body *bufio.Reader, kind graph.Kind) (p posted, err error) {
	var (
		builder   = graph.Builder{Kind: kind}
		embedding *graph.Embedding
	)
	err = decodeJSON(body, func(d *decoder) error {
		return d.object([]field{
			{"edges", required, d.edges(&builder)},
			{"nodes", optional, d.nodes(&builder, graph.NoSide)},
			{"embedding", optional, chosen(&embedding, d.embedding)},
			{"step", optional, d.integer(&p.step, "step", 1, maxStep)},
			{"label", optional, d.words(&p.label)},
			{"start", optional, d.time(&p.start, "start")},
			{"end", optional, d.time(&p.end, "end")},
			{"time_zone", optional, d.words(&p.timeZone)},
			{"allow_gap", optional, d.boolean(&p.allowGap)},
			{"left", optional, d.nodes(&builder, graph.Left)},
			{"right", optional, d.nodes(&builder, graph.Right)},
		})
	})
	if err != nil {
		return posted{}, err
	}
	p.snapshot, p.intake.Dropped = builder.Snapshot()
	p.snapshot.Embedding = embedding
	return p, nil
}

func (d *decoder) edges(to *graph.Builder) func() error {
	var ends [2]int32
	take := func(end int, id []byte) (err error) {
		ends[end], err = to.Node(id)
		return err
	}
	var weight float64
	readWeight, ending := d.number(&weight), "the end of the pair (links have no time, and no weight unless the network has the setting weighted)"
	if to.Kind.Weighted {
		ending = "the end of the edge, after its two nodes and its weight"
	}
	return func() error {
		return d.list(func() error {
			err := d.ends(take)
			weight = 1
			if err == nil && to.Kind.Weighted && d.tokens.PeekKind() != ']' {
				err = readWeight()
			}
			if err == nil {
				err = d.closeList(ending)
			}
			if err != nil {
				return err
			}
			return d.at(to.WeightedLink(ends[0], ends[1], weight))
		})
	}
}

func (d *decoder) nodes(to *graph.Builder, side graph.Side) func() error {
	return func() error {
		if side != graph.NoSide && !to.Kind.Bipartite {
			return d.invalid("only a network with the setting bipartite has sides; use nodes")
		}
		return d.list(func() error {
			id, err := d.id()
			if err != nil {
				return err
			}
			node, err := to.Node(id)
			if err == nil {
				err = to.SetSide(node, side)
			}
			return d.at(err)
		})
	}
}

// at names the value that was read last in an error, if there is one.
func (d *decoder) at(err error) error {
	if err == nil {
		return nil
	}
	return fault.At(err, "%s", d.place())
}

func (d *decoder) embedding(to *graph.Embedding) func() error {
	return func() error {
		err := d.object([]field{
			{"radius", required, d.number(&to.Radius)},
			{"temperature", required, d.number(&to.Temperature)},
			{"nodes", required, d.points(to)},
		})
		if err != nil {
			return err
		}
		return to.Canonicalize()
	}
}

func (d *decoder) points(to *graph.Embedding) func() error {
	var point graph.Point
	fields := []field{
		{"id", required, func() error {
			id, err := d.id()
			point.ID = string(id)
			return err
		}},
		{"r", required, d.number(&point.R)},
		{"theta", required, d.number(&point.Theta)},
	}
	return func() error {
		return d.list(func() error {
			if len(to.Nodes) == graph.MaxNodes {
				return fault.New(fault.TooLarge, "too_many_nodes", "embedding.nodes may have at most %d entries", graph.MaxNodes)
			}
			err := d.object(fields)
			to.Nodes = append(to.Nodes, point)
			return err
		})
	}
}
