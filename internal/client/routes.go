package client

import (
	"context"
	"fmt"
	"net/http"
	"net/url"
	"time"

	"github.com/linkcast/linkcast/internal/forecast"
	"github.com/linkcast/linkcast/internal/graph"
)

// Network describes a network.
type Network struct {
	Name     string           `json:"name"`
	Settings forecast.Choices `json:"settings"` // all of them, in the form that PutNetwork takes
	Step     int              `json:"step"`     // the newest that forecasts reflect
}

// Values of Report.Status.
const (
	Pending = "pending"
	Ready   = "ready"
	Failed  = "failed"
)

// Report describes a stored step.
type Report struct {
	Step       int       `json:"step"`
	Label      string    `json:"label"`
	Status     string    `json:"status"`
	Failure    string    `json:"failure"` // if Failed
	Digest     string    `json:"digest"`  // as graph.Snapshot.Digest gives it
	ReceivedAt time.Time `json:"received_at"`
	forecast.Report
}

// NetworkPath is the path of a network's routes.
func NetworkPath(name string) string { return "/v1/networks/" + url.PathEscape(name) }

// StepPath is the path of a step's routes.
func StepPath(name string, step int) string {
	return fmt.Sprintf("%s/snapshots/%d", NetworkPath(name), step)
}

// Network describes a network.
func (c *Client) Network(ctx context.Context, name string) (Network, error) {
	return call[Network](ctx, c, http.MethodGet, NetworkPath(name), Body{})
}

// PutNetwork creates a network, or changes the settings of one that has no snapshot.
func (c *Client) PutNetwork(ctx context.Context, name string, settings forecast.Choices) (Network, error) {
	body, err := encode(settings)
	if err != nil {
		return Network{}, err
	}
	return call[Network](ctx, c, http.MethodPut, NetworkPath(name), body)
}

// Reports describes all of a network's steps, oldest first.
func (c *Client) Reports(ctx context.Context, name string) ([]Report, error) {
	type page struct {
		Snapshots []Report `json:"snapshots"`
		Next      string   `json:"next"`
	}
	var reports []Report
	for query := (url.Values{}); ; {
		p, err := call[page](ctx, c, http.MethodGet, NetworkPath(name)+"/snapshots?"+query.Encode(), Body{})
		if err != nil {
			return nil, err
		}
		if reports = append(reports, p.Snapshots...); p.Next == "" {
			return reports, nil
		}
		query.Set("cursor", p.Next)
	}
}

// PostSnapshot stores an encoded snapshot, and waits as Await does.
func (c *Client) PostSnapshot(ctx context.Context, name string, snapshot Body) (Report, error) {
	report, err := call[Report](ctx, c, http.MethodPost, NetworkPath(name)+"/snapshots", snapshot)
	if err != nil {
		return report, err
	}
	return c.Await(ctx, name, report)
}

// Await polls a pending step until it is ready or has failed, or one before it has.
// It returns the report of the step that failed, if any.
func (c *Client) Await(ctx context.Context, name string, report Report) (Report, error) {
	for pause := firstPause; report.Status == Pending; pause = min(2*pause, maxPause) {
		if err := sleep(ctx, pause); err != nil {
			return report, err
		}
		network, err := c.Network(ctx, name)
		if err != nil {
			return report, err
		}
		next, err := call[Report](ctx, c, http.MethodGet, StepPath(name, min(network.Step+1, report.Step)), Body{})
		if err != nil {
			return report, err
		}
		if next.Step == report.Step || next.Status == Failed {
			report = next
		}
	}
	return report, nil
}

// Edges returns a step's nodes and edges as they were sent.
func (c *Client) Edges(ctx context.Context, name string, step int) (*graph.Snapshot, error) {
	wire, err := call[Snapshot](ctx, c, http.MethodGet, StepPath(name, step)+"/edges", Body{})
	if err != nil {
		return nil, err
	}
	return wire.Graph()
}

// Embedding returns the coordinates that a ready step used.
func (c *Client) Embedding(ctx context.Context, name string, step int) (*graph.Embedding, error) {
	e, err := call[graph.Embedding](ctx, c, http.MethodGet, StepPath(name, step)+"/embedding", Body{})
	if err != nil {
		return nil, err
	}
	return &e, e.Canonicalize()
}

// TakeBack removes the newest step. One that is gone already is no error.
func (c *Client) TakeBack(ctx context.Context, name string, step int) error {
	if _, err := call[struct{}](ctx, c, http.MethodDelete, StepPath(name, step), Body{}); !IsNotFound(err) {
		return err
	}
	return nil
}

type watchList struct {
	Pairs [][2]string `json:"pairs"`
}

// Watched returns the pairs whose probabilities a network exports as metrics.
func (c *Client) Watched(ctx context.Context, name string) ([][2]string, error) {
	list, err := call[watchList](ctx, c, http.MethodGet, NetworkPath(name)+"/watch", Body{})
	return list.Pairs, err
}

// Watch replaces those pairs.
func (c *Client) Watch(ctx context.Context, name string, pairs [][2]string) error {
	body, err := encode(watchList{Pairs: pairs})
	if err == nil {
		_, err = call[struct{}](ctx, c, http.MethodPut, NetworkPath(name)+"/watch", body)
	}
	return err
}
