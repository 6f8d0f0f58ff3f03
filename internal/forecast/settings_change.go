package forecast

import "cmp"

// Overlay returns c with every setting that chosen names in its place. A change
// of fit brings that fit's own default for EWMABeta.
func (c SettingsRequest) Overlay(chosen SettingsRequest) SettingsRequest {
	if chosen.Fit != nil && c.Fit != nil && *chosen.Fit != *c.Fit {
		c.EWMABeta = nil
	}
	return SettingsRequest{
		Fit:                cmp.Or(chosen.Fit, c.Fit),
		EWMABeta:           cmp.Or(chosen.EWMABeta, c.EWMABeta),
		ParameterSmoothing: cmp.Or(chosen.ParameterSmoothing, c.ParameterSmoothing),
		NewLinkTemperature: cmp.Or(chosen.NewLinkTemperature, c.NewLinkTemperature),
		Parameters:         cmp.Or(chosen.Parameters, c.Parameters),
		KeepNodes:          cmp.Or(chosen.KeepNodes, c.KeepNodes),
		Model:              cmp.Or(chosen.Model, c.Model),
		Directed:           cmp.Or(chosen.Directed, c.Directed),
		Weighted:           cmp.Or(chosen.Weighted, c.Weighted),
		Bipartite:          cmp.Or(chosen.Bipartite, c.Bipartite),
	}
}

// With returns the settings after a change, checked.
func (s Settings) With(change SettingsRequest) (Settings, error) {
	current := SettingsRequest{
		Fit: &s.Fit, EWMABeta: &s.EWMABeta, ParameterSmoothing: &s.ParameterSmoothing, NewLinkTemperature: &s.NewLinkTemperature,
		KeepNodes: &s.KeepNodes, Model: &s.Model, Directed: &s.Directed, Weighted: &s.Weighted, Bipartite: &s.Bipartite,
	}
	if p := s.Parameters; p != nil {
		current.Parameters = &PinnedParameters{Omega1: &p.Omega1, Omega2: &p.Omega2, Lambda: &p.Lambda}
	}
	return current.Overlay(change).Resolve()
}
