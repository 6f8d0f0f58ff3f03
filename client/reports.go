package client

import (
	"context"
	"net/url"
	"time"
)

// Status is how far a stored step has got.
type Status string

// The statuses.
const (
	Pending Status = "pending"
	Ready   Status = "ready"
	Failed  Status = "failed"
)

// Report describes a stored step.
type Report struct {
	Network string  `json:"network"`
	Step    int     `json:"step"`
	Label   string  `json:"label"`
	Status  Status  `json:"status"`
	Failure string  `json:"failure,omitempty"` // if Failed
	Nodes   int     `json:"nodes"`
	Edges   int     `json:"edges"`
	Dropped Dropped `json:"dropped"`

	// Start and End are the time that the step covers. They are zero for an undated step.
	Start    time.Time `json:"start,omitzero"`
	End      time.Time `json:"end,omitzero"`
	TimeZone string    `json:"time_zone,omitempty"` // "unknown" for times on a wall clock, written as UTC

	// The fields down to Estimated are nil until the step is ready, and where it has none.
	Fit        *Fit              `json:"fit"`
	Score      *Score            `json:"score"` // of the network's model
	Changes    *Changes          `json:"changes,omitempty"`
	Embedding  *EmbeddingSummary `json:"embedding,omitempty"`
	Parameters *Parameters       `json:"parameters,omitempty"` // served after this step
	Scores     map[Model]Score   `json:"scores,omitempty"`     // of every model that the network runs
	Weight     *WeightScore      `json:"weight,omitempty"`
	Eligible   *Eligible         `json:"eligible,omitempty"`
	Horizons   []HorizonScore    `json:"horizons,omitempty"` // nearest first
	Surprise   *Surprise         `json:"surprise,omitempty"`
	Estimated  *bool             `json:"estimated,omitempty"` // fit and scores come from a sample of pairs

	Warnings   []string  `json:"warnings"`
	Digest     string    `json:"digest"` // SHA-256 of the snapshot's content
	ReceivedAt time.Time `json:"received_at"`
}

// Dropped counts the edges that were left out of a snapshot.
type Dropped struct {
	SelfLoops   int `json:"self_loops"`
	Repeats     int `json:"repeats"`
	ZeroWeights int `json:"zero_weights,omitempty"`
}

// Fit is the maximum-likelihood estimate from one step alone.
type Fit struct {
	Parameters
	LogLikelihood float64 `json:"log_likelihood"`
	Pairs         int64   `json:"pairs"`
}

// Score is how the forecasts of the step before fared.
type Score struct {
	LogLoss          float64 `json:"log_loss"` // in nats, over the eligible pairs
	BaselineLogLoss  float64 `json:"baseline_log_loss"`
	Skill            float64 `json:"skill"` // 1 − LogLoss / BaselineLogLoss
	ExpectedLinks    float64 `json:"expected_links"`
	ObservedLinks    int64   `json:"observed_links"`
	ExpectedNewLinks float64 `json:"expected_new_links"`
	ObservedNewLinks int64   `json:"observed_new_links"`
	LogLossError     float64 `json:"log_loss_error,omitempty"` // standard error, where pairs were sampled
}

// WeightScore is how the weights that were forecast for a step's links fared.
type WeightScore struct {
	Links                int64   `json:"links"`
	MeanAbsoluteLogError float64 `json:"mean_absolute_log_error"` // of the median
	BaselineError        float64 `json:"baseline_error"`          // the same of forecasting each weight as last time
	Coverage             float64 `json:"coverage"`                // the share of the weights inside the 80% interval
}

// HorizonScore is how the forecasts of a link within Horizon steps, made that many steps ago, fared.
type HorizonScore struct {
	Horizon  int             `json:"horizon"`
	Eligible Eligible        `json:"eligible"` // by the pairs' history when the forecasts were made
	Scores   map[Model]Score `json:"scores"`
}

// Changes compares a step with the one before it.
type Changes struct {
	NodesArrived   int `json:"nodes_arrived"`
	NodesLeft      int `json:"nodes_left"`
	LinksNew       int `json:"links_new"` // never linked before
	LinksReturning int `json:"links_returning"`
	LinksEnded     int `json:"links_ended"`
}

// EmbeddingSummary says where a step's coordinates came from.
type EmbeddingSummary struct {
	Source      string  `json:"source"` // "supplied", "computed" or "completed"
	Radius      float64 `json:"radius"`
	Temperature float64 `json:"temperature"`
}

// Eligible counts the scored pairs by their history.
type Eligible struct {
	Linked      Count `json:"linked"`
	Lapsed      Count `json:"lapsed"`
	NeverLinked Count `json:"never_linked"`
}

// Count is a number of pairs, and of the links among them.
type Count struct {
	Pairs int64 `json:"pairs"`
	Links int64 `json:"links"`
}

// Surprise says how far a snapshot departs from the network's recent steps.
type Surprise struct {
	Score      float64 `json:"score"` // in robust standard deviations; 0 is typical
	Surprising bool    `json:"surprising"`
}

// ReportPage is part of a network's reports.
type ReportPage struct {
	Snapshots []Report `json:"snapshots"`
	Next      *string  `json:"next"` // the cursor of the next page
}

// Report describes one step.
func (c *Client) Report(ctx context.Context, network string, step int) (Report, error) {
	return call[Report](ctx, c, get(stepPath(network, step), nil))
}

// Reports describes all of a network's steps, oldest first.
func (c *Client) Reports(ctx context.Context, network string) ([]Report, error) {
	var reports []Report
	for query := (url.Values{}); ; {
		page, err := call[ReportPage](ctx, c, get(networkPath(network)+"/snapshots", query))
		if err != nil {
			return nil, err
		}
		reports = append(reports, page.Snapshots...)
		if page.Next == nil {
			return reports, nil
		}
		query.Set("cursor", *page.Next)
	}
}

// Await waits until forecasts reflect a stored step, and returns its report. If
// that step or one before it fails, it returns the report whose Status is [Failed].
func (c *Client) Await(ctx context.Context, network string, step int) (Report, error) {
	report, err := c.Report(ctx, network, step)
	if err != nil {
		return report, err
	}
	return c.poll(ctx, network, report)
}

func (c *Client) poll(ctx context.Context, name string, report Report) (Report, error) {
	var waiting string
	longestPause := maxPause
	if c.config.OnProgress != nil {
		longestPause = progressPause
	}
	for pause := firstPause; report.Status == Pending; pause = min(2*pause, longestPause) {
		if err := sleep(ctx, pause); err != nil {
			return report, err
		}
		network, err := c.Network(ctx, name)
		if err != nil {
			return report, err
		}
		if network.Waiting != "" && network.Waiting != waiting && c.config.OnWaiting != nil {
			c.config.OnWaiting(network.Waiting)
		}
		waiting = network.Waiting
		if network.Progress != nil && c.config.OnProgress != nil {
			c.config.OnProgress(*network.Progress)
		}
		next, err := c.Report(ctx, name, min(network.Step+1, report.Step))
		if err != nil {
			return report, err
		}
		if next.Step == report.Step || next.Status == Failed {
			report = next
		}
	}
	return report, nil
}
