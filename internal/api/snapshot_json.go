package api

import (
	"bufio"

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
}

func decodeSnapshot(body *bufio.Reader) (p posted, err error) {
	var (
		builder   graph.Builder
		embedding *graph.Embedding
	)
	err = decodeJSON(body, func(d *decoder) error {
		return d.object([]field{
			{"edges", required, d.edges(&builder)},
			{"nodes", optional, d.nodes(&builder)},
			{"embedding", optional, chosen(&embedding, d.embedding)},
			{"step", optional, d.integer(&p.step, "step", 1, maxStep)},
			{"label", optional, d.words(&p.label)},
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
	return func() error {
		return d.list(func() error {
			if err := d.pair(take); err != nil {
				return err
			}
			return to.Link(ends[0], ends[1])
		})
	}
}

func (d *decoder) nodes(to *graph.Builder) func() error {
	return func() error {
		return d.list(func() error {
			id, err := d.id()
			if err != nil {
				return err
			}
			if _, err := to.Node(id); err != nil {
				return fault.At(err, "%s", d.place())
			}
			return nil
		})
	}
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
