package api

import (
	"github.com/linkcast/linkcast/client"
	"github.com/linkcast/linkcast/internal/forecast"
	"github.com/linkcast/linkcast/internal/service"
	"github.com/linkcast/linkcast/internal/wire"
)

const (
	defaultCurve = 12
)

// asOf says which state an answer comes from, and the time of the step at its horizon.
func asOf(state *service.State, horizon int) client.AsOf {
	return client.AsOf{
		Network: state.Name, Step: state.Ready.Step, Parameters: wire.Parameters(state.View.Parameters()), Period: wire.Period(state.Schedule.Ahead(horizon)),
		Recomputed: state.Recomputed,
	}
}

func (r *request) model() forecast.ModelName { return forecast.ModelName(r.query.Get("model")) }

func (r *request) horizon(fallback int) int {
	return r.integer("horizon", fallback, 1, forecast.MaxHorizon)
}

func (a *api) probability(r *request) (reply, error) {
	source, target := r.required("source"), r.required("target")
	query := forecast.Query{Horizon: r.horizon(1), Model: r.model()}
	state, err := r.serving()
	if err != nil {
		return reply{}, err
	}
	answer, err := state.View.Forecast(source, target, query)
	return forecastReply(&client.Forecast{Source: source, Target: target, Prediction: wire.Prediction(&answer), Horizon: query.Horizon, AsOf: asOf(state, query.Horizon)}), err
}

func (a *api) pairHistory(r *request) (reply, error) {
	source, target, horizon := r.required("source"), r.required("target"), r.horizon(defaultCurve)
	state, err := r.serving()
	if err != nil {
		return reply{}, err
	}
	history, err := state.View.PairHistory(source, target, forecast.Query{Horizon: horizon, Model: r.model()})
	answer := wire.PairHistory(asOf(state, 1), source, target, history)
	for i, point := range answer.Curve {
		answer.Curve[i].Period = wire.Period(state.Schedule.Ahead(point.Horizon))
	}
	return jsonReply(answer), err
}
