package client

import (
	"context"
	"net/http"
	"time"
)

// Model names a forecaster.
type Model string

// The models.
const (
	ClosedForm Model = "closed_form"
	Adaptive   Model = "adaptive"
)

// Parameters are those of the closed form.
type Parameters struct {
	Omega1 float64 `json:"omega1"` // how strongly links persist
	Omega2 float64 `json:"omega2"` // how strongly never-linked pairs stay apart
	Lambda float64 `json:"lambda"` // how fast memory fades
}

// Settings are all the settings of a network.
type Settings struct {
	Fit                string      `json:"fit"`                  // "predictive" or "paper"
	EWMABeta           float64     `json:"ewma_beta"`            // weight of the newest step's geometry
	ParameterSmoothing float64     `json:"parameter_smoothing"`  // weight of the newest fit
	NewLinkTemperature string      `json:"new_link_temperature"` // "one" or "snapshot"
	Parameters         *Parameters `json:"parameters"`           // pinned; nil where they are fitted
	KeepNodes          bool        `json:"keep_nodes"`           // a node once seen stays present
	Model              Model       `json:"model"`
	Directed           bool        `json:"directed"`  // an edge leads from its source to its target
	Weighted           bool        `json:"weighted"`  // an edge may have a weight
	Bipartite          bool        `json:"bipartite"` // an edge joins a node of the left side to one of the right
}

// SettingsRequest names some of the [Settings]. A nil field is left out.
type SettingsRequest struct {
	Fit                *string     `json:"fit,omitempty"`
	EWMABeta           *float64    `json:"ewma_beta,omitempty"`
	ParameterSmoothing *float64    `json:"parameter_smoothing,omitempty"`
	NewLinkTemperature *string     `json:"new_link_temperature,omitempty"`
	Parameters         *Parameters `json:"parameters,omitempty"`
	KeepNodes          *bool       `json:"keep_nodes,omitempty"`
	Model              *Model      `json:"model,omitempty"`
	Directed           *bool       `json:"directed,omitempty"`
	Weighted           *bool       `json:"weighted,omitempty"`
	Bipartite          *bool       `json:"bipartite,omitempty"`

	// Unpin asks [Client.PatchNetwork] to fit parameters that were pinned.
	Unpin bool `json:"-"`
}

// Request returns a request for exactly these settings.
func (s Settings) Request() SettingsRequest {
	return SettingsRequest{
		Fit: &s.Fit, EWMABeta: &s.EWMABeta, ParameterSmoothing: &s.ParameterSmoothing, NewLinkTemperature: &s.NewLinkTemperature,
		Parameters: s.Parameters, KeepNodes: &s.KeepNodes, Model: &s.Model,
		Directed: &s.Directed, Weighted: &s.Weighted, Bipartite: &s.Bipartite,
	}
}

// Network describes a network.
type Network struct {
	Name     string   `json:"name"`
	Settings Settings `json:"settings"`

	// Step is the newest that forecasts reflect, or 0. The fields down to Estimated are of that step.
	Step       int         `json:"step"`
	Label      string      `json:"label"`
	Nodes      int         `json:"nodes"`
	Edges      int         `json:"edges"`
	Parameters *Parameters `json:"parameters"`
	// MemoryHorizon is the age, in steps, at which a link weighs a hundredth of the newest. It is nil where that is endless.
	MemoryHorizon *float64 `json:"memory_horizon"`
	Estimated     bool     `json:"estimated"` // fit and scores come from a sample of pairs

	Period     *Period     `json:"period,omitempty"`     // of the next step, where the windows are regular
	Standing   *Standing   `json:"standing,omitempty"`   // nil until there are steps to judge the model by
	Relearning *Relearning `json:"relearning,omitempty"` // nil unless the steps are being computed again
	Progress   *Progress   `json:"progress,omitempty"`   // nil unless a step is being computed

	LastStep     int         `json:"last_step"` // the newest that is stored, whatever its status
	PendingSteps int         `json:"pending_steps"`
	Failed       *FailedStep `json:"failed"`
	Waiting      string      `json:"waiting,omitempty"` // why the next step cannot be computed just now
	Error        string      `json:"error,omitempty"`   // why the server cannot load the network
	CreatedAt    time.Time   `json:"created_at"`
}

// Standing says how a network's model has fared against the baseline lately.
type Standing struct {
	Steps  int     `json:"steps"`  // how many of the newest steps it covers
	Skill  float64 `json:"skill"`  // over those steps together
	Losing bool    `json:"losing"` // the model has been doing worse than the baseline
	// Alternative is a model to switch to from a losing one, if there is any.
	Alternative Model `json:"alternative,omitempty"`
	// Advice says all this of a losing model in words, with the command that switches.
	Advice  string  `json:"advice,omitempty"`
	Verdict Verdict `json:"verdict"`
}

// Verdict says in plain words how far a model's forecasts can be trusted now.
type Verdict struct {
	Level string  `json:"level"` // "good", "fair", "poor" or "untested"
	Title string  `json:"title"` // a few words
	Text  string  `json:"text"`  // the grounds, in whole sentences
	Steps int     `json:"steps"` // how many of the newest steps Skill and Wins are of
	Skill float64 `json:"skill"` // at a typical one
	Wins  int     `json:"wins"`  // how many of them beat the baseline
}

// Relearning is how far a change of settings has got. Until it ends, forecasts are those of the old settings.
type Relearning struct {
	Settings  Settings `json:"settings"` // the new ones
	Step      int      `json:"step"`     // the newest that has been computed again
	StepsLeft int      `json:"steps_left"`
	Failure   string   `json:"failure,omitempty"` // why it has stopped
	Waiting   string   `json:"waiting,omitempty"` // why it cannot go on just now
}

// Progress is how far the computation of one step has got.
type Progress struct {
	Step       int       `json:"step"`
	Relearning bool      `json:"relearning,omitempty"` // the step is computed again, as part of a [Relearning]
	StartedAt  time.Time `json:"started_at"`
	// Stage is load, embed, rebuild, pairs, fit, update, score, learn or commit, in that order.
	// A step may leave some out, and a later release may add others.
	Stage    string `json:"stage"`
	Activity string `json:"activity"` // the stage in plain words, such as "placing the nodes"
	// StageDone is the share of the stage that is done, from 0 to 1. It is nil where the stage cannot tell.
	StageDone *float64 `json:"stage_done,omitempty"`
}

// FailedStep is the step that holds a network up.
type FailedStep struct {
	Step    int    `json:"step"`
	Failure string `json:"failure"`
}

// NetworkList holds every network, by name.
type NetworkList struct {
	Networks []Network `json:"networks"`
}

// Networks describes every network, by name.
func (c *Client) Networks(ctx context.Context) ([]Network, error) {
	list, err := call[NetworkList](ctx, c, get("/v1/networks", nil))
	return list.Networks, err
}

// Network describes a network.
func (c *Client) Network(ctx context.Context, name string) (Network, error) {
	return call[Network](ctx, c, get(networkPath(name), nil))
}

// PutNetwork creates a network, or replaces the settings of one that has no
// snapshot. Settings that are left out take their defaults.
func (c *Client) PutNetwork(ctx context.Context, name string, settings SettingsRequest) (Network, error) {
	return callWith[Network](ctx, c, request{method: http.MethodPut, path: networkPath(name)}, settings)
}

// PatchNetwork changes some settings of a network, and keeps the others. The
// server computes the stored steps again, and serves the old forecasts until it
// is done, which is when [Network.Relearning] is nil.
func (c *Client) PatchNetwork(ctx context.Context, name string, change SettingsRequest) (Network, error) {
	r := request{method: http.MethodPatch, path: networkPath(name)}
	if !change.Unpin {
		return callWith[Network](ctx, c, r, change)
	}
	return callWith[Network](ctx, c, r, struct {
		SettingsRequest
		Parameters *Parameters `json:"parameters"` // null
	}{SettingsRequest: change})
}

// Retry has a network's failed step, or its failed change of settings, computed again. If there is neither, it does nothing.
func (c *Client) Retry(ctx context.Context, name string) (Network, error) {
	return call[Network](ctx, c, request{method: http.MethodPost, path: networkPath(name) + "/retry"})
}

// DeleteNetwork removes a network and all its steps.
func (c *Client) DeleteNetwork(ctx context.Context, name string) error {
	_, err := c.sendWithRetries(ctx, request{method: http.MethodDelete, path: networkPath(name)})
	return err
}
