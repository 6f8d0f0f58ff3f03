package transfer

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"fmt"

	"github.com/klauspost/compress/gzip"

	"github.com/linkcast/linkcast/client"
	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/graphio"
	"github.com/linkcast/linkcast/internal/period"
	"github.com/linkcast/linkcast/internal/wire"
)

const (
	// gzipFrom is the size from which a body is worth compressing.
	gzipFrom = 32 << 10
	// takeBackAttempts bounds how often a step is taken back while the answers are lost.
	takeBackAttempts = 3
)

// encode returns a step as a request's body.
func encode(step graphio.Step) ([]byte, error) {
	snapshot := wire.Snapshot(step.Snapshot)
	when := period.Of(step.Start, step.End)
	snapshot.Label, snapshot.Start, snapshot.End, snapshot.TimeZone = step.Label, when.Start, when.End, when.Zone
	text, err := json.Marshal(snapshot)
	if err != nil || len(text) < gzipFrom {
		return text, err
	}
	var packed bytes.Buffer
	w, _ := gzip.NewWriterLevel(&packed, gzip.BestSpeed) // the level is valid
	_, err = w.Write(text)
	err = cmp.Or(err, w.Close())
	return packed.Bytes(), err
}

// checkTime refuses to send a series' first step unless it follows the network's last in time.
func (im *Import) checkTime(last client.Report, step graphio.Step) error {
	before, next := period.Period{Start: last.Start, End: last.End, Zone: last.TimeZone}, period.Of(step.Start, step.End)
	gap := next.Gap(before)
	switch {
	case gap == 0 || im.AllowGap || !im.Windows && step.Number > 1:
		return nil
	case im.Floating && next.NearlyFollows(before):
		im.Events.Shifted(step, gap)
		return nil
	}
	remedy := "give --allow-gap if that is meant"
	if im.Floating && gap > 0 && gap < next.End.Sub(next.Start) {
		remedy = fmt.Sprintf("give --start %s if nothing happened in between", period.Format(before.End))
	}
	return fmt.Errorf("%w, or %s", next.CheckFollows(before, last.Step+1), remedy)
}

// storedGraph returns a stored step's nodes and edges.
func storedGraph(ctx context.Context, c *client.Client, network string, step int, kind graph.Kind) (*graph.Snapshot, error) {
	stored, err := c.Graph(ctx, network, step)
	if err != nil {
		return nil, err
	}
	return wire.ParseSnapshot(client.Snapshot{Edges: stored.Edges, Nodes: stored.Nodes, Left: stored.Left, Right: stored.Right}, kind)
}

// takeBack removes a step. Where the outcome is unknown, it tries again only if that very snapshot is still there.
func (im *Import) takeBack(ctx context.Context, held client.Report) (err error) {
	for range takeBackAttempts {
		err = im.Client.TakeBack(ctx, im.Network, held.Step)
		if err == nil {
			return nil
		}
		now, readErr := im.Client.Report(ctx, im.Network, held.Step)
		if client.IsNotFound(readErr) || readErr == nil && !now.ReceivedAt.Equal(held.ReceivedAt) {
			return nil
		}
		if readErr != nil {
			break
		}
	}
	return err
}
