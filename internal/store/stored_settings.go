package store

import (
	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/forecast"
)

// The stored* types are the JSON that the database holds. A key is never renamed
// or given another meaning, and a new one must read right where it is missing.

type storedSettings struct {
	Fit                string            `json:"fit"`
	EWMABeta           float64           `json:"ewma_beta"`
	ParameterSmoothing float64           `json:"parameter_smoothing"`
	NewLinkTemperature string            `json:"new_link_temperature"`
	Parameters         *storedParameters `json:"parameters"`
	KeepNodes          bool              `json:"keep_nodes"`
	Model              string            `json:"model"`
	Directed           bool              `json:"directed,omitempty"`
	Weighted           bool              `json:"weighted,omitempty"`
	Bipartite          bool              `json:"bipartite,omitempty"`
}

type storedParameters struct {
	Omega1 float64 `json:"omega1"`
	Omega2 float64 `json:"omega2"`
	Lambda float64 `json:"lambda"`
}

func storeSettings(s forecast.Settings) storedSettings {
	return storedSettings{
		Fit:                s.Fit,
		EWMABeta:           s.EWMABeta,
		ParameterSmoothing: s.ParameterSmoothing,
		NewLinkTemperature: s.NewLinkTemperature,
		Parameters:         (*storedParameters)(s.Parameters),
		KeepNodes:          s.KeepNodes,
		Model:              string(s.Model),
		Directed:           s.Directed,
		Weighted:           s.Weighted,
		Bipartite:          s.Bipartite,
	}
}

func (s storedSettings) read() forecast.Settings {
	return forecast.Settings{
		Fit:                s.Fit,
		EWMABeta:           s.EWMABeta,
		ParameterSmoothing: s.ParameterSmoothing,
		NewLinkTemperature: s.NewLinkTemperature,
		Parameters:         (*engine.Parameters)(s.Parameters),
		KeepNodes:          s.KeepNodes,
		Model:              forecast.ModelName(s.Model),
		Directed:           s.Directed,
		Weighted:           s.Weighted,
		Bipartite:          s.Bipartite,
	}
}

// convertAll converts each item of a list. It never returns nil, which JSON would store as null.
func convertAll[From, To any](list []From, convert func(From) To) []To {
	converted := make([]To, len(list))
	for i, item := range list {
		converted[i] = convert(item)
	}
	return converted
}

// convertByModel converts each model's value. A nil map stays nil.
func convertByModel[From, To any](byModel map[forecast.ModelName]From, convert func(From) To) map[forecast.ModelName]To {
	if byModel == nil {
		return nil
	}
	converted := make(map[forecast.ModelName]To, len(byModel))
	for model, value := range byModel {
		converted[model] = convert(value)
	}
	return converted
}
