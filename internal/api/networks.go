package api

import (
	"cmp"
	"math"
	"net/http"

	"github.com/linkcast/linkcast/client"
	"github.com/linkcast/linkcast/internal/service"
	"github.com/linkcast/linkcast/internal/wire"
)

// descriptionBytes is about what one network takes in a list.
const descriptionBytes = 1300

// activities says in plain words what each stage of a step does.
var activities = map[string]string{
	"load":    "loading the snapshot",
	"embed":   "placing the nodes",
	"rebuild": "catching up with the earlier steps",
	"pairs":   "checking the last forecasts",
	"fit":     "fitting the model",
	"update":  "preparing the next forecasts",
	"score":   "scoring the models",
	"learn":   "training the adaptive model",
	"commit":  "storing the results",
}

func (a *api) describe(state *service.State) client.Network {
	d := client.Network{
		Name: state.Name, Settings: wire.Settings(state.Settings), Step: state.Ready.Step, Label: state.Label,
		LastStep: state.LastStep, PendingSteps: state.Pending(), Waiting: service.WaitReason(state.Generation), CreatedAt: state.CreatedAt.UTC(),
	}
	d.Parameters = d.Settings.Parameters
	d.Period, d.Standing = wire.Period(state.Schedule.Ahead(1)), standingOf(state)
	if p, running := a.Service.Progress(state); running {
		d.Progress = &client.Progress{
			Step: p.Step, Relearning: p.Generation != state.GenerationID, StartedAt: p.StartedAt.UTC(),
			Stage: p.Stage, Activity: cmp.Or(activities[p.Stage], p.Stage), StageDone: p.StageDone,
		}
	}
	if r := state.Relearning; r != nil {
		d.Relearning = &client.Relearning{
			Settings: wire.Settings(r.Settings), Step: r.Ready.Step, StepsLeft: state.RelearningLeft(), Failure: r.Failure, Waiting: service.WaitReason(*r),
		}
	}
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

func standingOf(state *service.State) *client.Standing {
	s := state.Standing
	if s.Steps == 0 {
		return nil
	}
	return &client.Standing{
		Steps: s.Steps, Skill: s.Skill, Losing: s.Losing, Alternative: client.Model(s.Alternative),
		Advice: advice(state.Name, state.Settings.Model, s), Verdict: wire.Verdict(s.Verdict, state.Schedule.Ahead(1)),
	}
}

func (a *api) listNetworks(r *request) (reply, error) {
	states, err := a.Service.Networks(r.Context())
	if err != nil {
		return reply{}, err
	}
	if err := r.lease.Grow(int64(len(states)) * descriptionBytes); err != nil {
		return reply{}, err
	}
	var list client.NetworkList
	for _, state := range states {
		list.Networks = append(list.Networks, a.describe(state))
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
	return jsonReply(a.describe(state)), nil
}

func (a *api) retry(r *request) (reply, error) {
	return r.accepted(a.Service.Retry(r.Context(), r.network))
}

// accepted answers a request whose work goes on, with the description that shows how far it has got.
func (r *request) accepted(state *service.State, err error) (reply, error) {
	if err != nil {
		return reply{}, err
	}
	r.response.Header().Set("Location", networkPath(r.network))
	return jsonReply(r.api.describe(state)).withStatus(http.StatusAccepted), nil
}

func networkPath(name string) string { return "/v1/networks/" + name }

func (a *api) deleteNetwork(r *request) (reply, error) {
	return reply{status: http.StatusNoContent}, a.Service.DeleteNetwork(r.Context(), r.network)
}
