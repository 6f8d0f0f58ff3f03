package api

import (
	"math"
	"net/http"

	"github.com/linkcast/linkcast/client"
	"github.com/linkcast/linkcast/internal/forecast"
	"github.com/linkcast/linkcast/internal/service"
	"github.com/linkcast/linkcast/internal/wire"
)

const maxSettingsBytes = 64 << 10

func describe(state *service.State) client.Network {
	d := client.Network{
		Name: state.Name, Settings: wire.Settings(state.Settings), Step: state.Ready.Step, Label: state.Label,
		LastStep: state.LastStep, PendingSteps: state.Pending(), CreatedAt: state.CreatedAt.UTC(),
	}
	d.Parameters = d.Settings.Parameters
	if state.Failure != "" {
		d.Failed = &client.FailedStep{Step: state.Ready.Step + 1, Failure: state.Failure}
	}
	if state.Err != nil {
		d.Error = state.Err.Error()
	}
	if report := state.Report; report != nil {
		d.Nodes, d.Edges, d.Parameters, d.Estimated = report.Nodes, report.Edges, new(wire.Parameters(report.Parameters)), report.Estimated
		if horizon := report.Parameters.MemoryHorizon(); !math.IsInf(horizon, 0) {
			d.MemoryHorizon = &horizon
		}
	}
	return d
}

func (a *api) listNetworks(r *request) (reply, error) {
	states, err := a.Service.Networks(r.Context())
	if err != nil {
		return reply{}, err
	}
	var list client.NetworkList
	for _, state := range states {
		list.Networks = append(list.Networks, describe(state))
	}
	return listReply(list, func(t *table) {
		t.header("name", "model", "label", "step", "nodes", "edges", "pending_steps", "omega1", "omega2", "lambda")
		for _, n := range list.Networks {
			t.text(n.Name, string(n.Settings.Model), n.Label).integers(n.Step, n.Nodes, n.Edges, n.PendingSteps).parameters(n.Parameters).end()
		}
	}), nil
}

func (t *table) parameters(p *client.Parameters) *table {
	if p == nil {
		return t.blank(3)
	}
	return t.numbers(p.Omega1, p.Omega2, p.Lambda)
}

func (a *api) getNetwork(r *request) (reply, error) {
	minStep := r.minStep()
	if r.err != nil {
		return reply{}, r.err
	}
	if r.query.Has("min_step") {
		if _, err := a.Service.Reached(r.Context(), r.network, minStep); err != nil {
			return reply{}, err
		}
	}
	state, err := a.Service.Network(r.Context(), r.network)
	if err != nil {
		return reply{}, err
	}
	return jsonReply(describe(state)), nil
}

func (a *api) putNetwork(r *request) (reply, error) {
	settings, err := r.readSettings()
	if err != nil {
		return reply{}, err
	}
	state, created, err := a.Service.PutNetwork(r.Context(), r.network, settings)
	if err != nil {
		return reply{}, err
	}
	if !created {
		return jsonReply(describe(state)), nil
	}
	r.response.Header().Set("Location", networkPath(r.network))
	return jsonReply(describe(state)).withStatus(http.StatusCreated), nil
}

func networkPath(name string) string { return "/v1/networks/" + name }

// readSettings takes an empty body for the defaults.
func (r *request) readSettings() (forecast.Settings, error) {
	body, err := r.openFile(maxSettingsBytes)
	if err != nil {
		return forecast.Settings{}, err
	}
	var choices forecast.SettingsRequest
	if len(peek(body)) > 0 || r.incoming.err != nil {
		if err := decodeJSON(body, func(d *decoder) error { return d.choices(&choices) }); err != nil {
			return forecast.Settings{}, err
		}
	}
	return choices.Resolve()
}

func (d *decoder) choices(to *forecast.SettingsRequest) error {
	pinned := func(to *forecast.PinnedParameters) func() error {
		return func() error {
			return d.object([]field{
				{"omega1", optional, chosen(&to.Omega1, d.number)},
				{"omega2", optional, chosen(&to.Omega2, d.number)},
				{"lambda", optional, chosen(&to.Lambda, d.number)},
			})
		}
	}
	return d.object([]field{
		{"fit", optional, chosen(&to.Fit, d.words)},
		{"ewma_beta", optional, chosen(&to.EWMABeta, d.number)},
		{"parameter_smoothing", optional, chosen(&to.ParameterSmoothing, d.number)},
		{"new_link_temperature", optional, chosen(&to.NewLinkTemperature, d.words)},
		{"parameters", optional, chosen(&to.Parameters, pinned)},
		{"keep_nodes", optional, chosen(&to.KeepNodes, d.boolean)},
		{"model", optional, chosen(&to.Model, d.model)},
	})
}

func (d *decoder) model(to *forecast.ModelName) func() error { return d.words((*string)(to)) }

func (a *api) deleteNetwork(r *request) (reply, error) {
	return reply{status: http.StatusNoContent}, a.Service.DeleteNetwork(r.Context(), r.network)
}
