package forecast

import "github.com/linkcast/linkcast/internal/engine"

// Earlier is a step as it was computed before, perhaps under other settings.
//
// To learn a network again, as when its settings change or its view is stale,
// start from NewView and step through its snapshots, each with its Earlier.
type Earlier struct {
	Settings Settings
	Outcome  *Outcome // only its Report and Embedding are read
}

// placement returns the earlier embedding, if the settings leave it valid. e may be nil.
func (e *Earlier) placement(s Settings) (placed placement, valid bool) {
	if e == nil || !e.Settings.embedsAs(s) {
		return placement{}, false
	}
	placed = placement{embedding: e.Outcome.Embedding, source: e.Outcome.Report.Embedding.Source}
	for _, warning := range e.Outcome.Report.Warnings {
		if warning.Code == WarnUnusedCoordinates || warning.Code == WarnNoGeometry {
			placed.warnings = append(placed.warnings, warning)
		}
	}
	return placed, true
}

// fit returns the earlier fit, which may be nil, if the settings leave it valid. e may be nil.
func (e *Earlier) fit(s Settings) (fit *engine.Fit, valid bool) {
	if e == nil || !e.Settings.fitsAs(s) {
		return nil, false
	}
	return e.Outcome.Report.Fit, true
}

// embedsAs reports whether two settings give the same snapshots the same embeddings.
func (s Settings) embedsAs(other Settings) bool {
	if s.Bipartite { // its embeddings follow the closed form's scores
		return s.fitsAs(other)
	}
	other.Fit, other.EWMABeta, other.ParameterSmoothing = s.Fit, s.EWMABeta, s.ParameterSmoothing
	other.NewLinkTemperature, other.Parameters = s.NewLinkTemperature, s.Parameters
	return s.fitsAs(other)
}

// fitsAs reports whether two settings also give them the same fits.
func (s Settings) fitsAs(other Settings) bool {
	other.Model = s.Model
	return s.Equal(other)
}
