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
}

// Request returns a request for exactly these settings.
func (s Settings) Request() SettingsRequest {
	return SettingsRequest{
		Fit: &s.Fit, EWMABeta: &s.EWMABeta, ParameterSmoothing: &s.ParameterSmoothing, NewLinkTemperature: &s.NewLinkTemperature,
		Parameters: s.Parameters, KeepNodes: &s.KeepNodes, Model: &s.Model,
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

	LastStep     int         `json:"last_step"` // the newest that is stored, whatever its status
	PendingSteps int         `json:"pending_steps"`
	Failed       *FailedStep `json:"failed"`
	Error        string      `json:"error,omitempty"` // why the server cannot load the network
	CreatedAt    time.Time   `json:"created_at"`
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

// DeleteNetwork removes a network and all its steps.
func (c *Client) DeleteNetwork(ctx context.Context, name string) error {
	_, err := c.sendWithRetries(ctx, request{method: http.MethodDelete, path: networkPath(name)})
	return err
}
