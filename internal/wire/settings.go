// Package wire converts between the domain's types and the documents of the
// HTTP API, which package client defines. Each conversion names its fields, so
// a change to a domain type cannot change an answer by accident.
package wire

import (
	"github.com/linkcast/linkcast/client"
	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/forecast"
	"github.com/linkcast/linkcast/internal/graph"
)

// Parameters converts the closed form's parameters.
func Parameters(p engine.Parameters) client.Parameters {
	return client.Parameters{Omega1: p.Omega1, Omega2: p.Omega2, Lambda: p.Lambda}
}

// Settings converts a network's settings.
func Settings(s forecast.Settings) client.Settings {
	return client.Settings{
		Fit: s.Fit, EWMABeta: s.EWMABeta, ParameterSmoothing: s.ParameterSmoothing, NewLinkTemperature: s.NewLinkTemperature,
		Parameters: optional(s.Parameters, Parameters), KeepNodes: s.KeepNodes, Model: client.Model(s.Model),
		Directed: s.Directed, Weighted: s.Weighted, Bipartite: s.Bipartite,
	}
}

// ParseSettings is the inverse of Settings.
func ParseSettings(s client.Settings) (forecast.Settings, error) {
	return ParseSettingsRequest(s.Request()).Resolve()
}

// Kind returns what the edges carry in a network with these settings.
func Kind(s client.Settings) graph.Kind {
	return graph.Kind{Directed: s.Directed, Weighted: s.Weighted, Bipartite: s.Bipartite}
}

// SettingsRequest converts a request that Resolve accepts.
func SettingsRequest(r forecast.SettingsRequest) client.SettingsRequest {
	request := client.SettingsRequest{
		Fit: r.Fit, EWMABeta: r.EWMABeta, ParameterSmoothing: r.ParameterSmoothing, NewLinkTemperature: r.NewLinkTemperature,
		KeepNodes: r.KeepNodes, Model: (*client.Model)(r.Model), Directed: r.Directed, Weighted: r.Weighted, Bipartite: r.Bipartite,
	}
	if p := r.Parameters; p != nil {
		request.Parameters = &client.Parameters{Omega1: *p.Omega1, Omega2: *p.Omega2, Lambda: *p.Lambda}
	}
	return request
}

// ParseSettingsRequest is the inverse of SettingsRequest. It leaves the checks to Resolve.
func ParseSettingsRequest(r client.SettingsRequest) forecast.SettingsRequest {
	request := forecast.SettingsRequest{
		Fit: r.Fit, EWMABeta: r.EWMABeta, ParameterSmoothing: r.ParameterSmoothing, NewLinkTemperature: r.NewLinkTemperature,
		KeepNodes: r.KeepNodes, Model: (*forecast.ModelName)(r.Model), Directed: r.Directed, Weighted: r.Weighted, Bipartite: r.Bipartite,
	}
	if p := r.Parameters; p != nil {
		request.Parameters = &forecast.PinnedParameters{Omega1: &p.Omega1, Omega2: &p.Omega2, Lambda: &p.Lambda}
	}
	return request
}

// optional converts a value that may be absent.
func optional[From, To any](value *From, convert func(From) To) *To {
	if value == nil {
		return nil
	}
	return new(convert(*value))
}

// each converts a list. The result is never nil, so that every encoder writes it as a list.
func each[From, To any](list []From, convert func(From) To) []To {
	converted := make([]To, len(list))
	for i, item := range list {
		converted[i] = convert(item)
	}
	return converted
}
