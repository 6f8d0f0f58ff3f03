package backtest

import (
	"encoding/json"

	"github.com/linkcast/linkcast/client"
	"github.com/linkcast/linkcast/internal/wire"
)

// What `linkcast backtest --json` prints uses the API's own documents for settings,
// reports and calibration. A field of an outer struct hides one of the same key in an embedded struct.

// hidden, under omitzero, takes out a key that only a stored network has.
type hidden struct{}

// MarshalJSON implements json.Marshaler.
func (r *Result) MarshalJSON() ([]byte, error) {
	type (
		fields      Result
		calibration struct {
			client.Calibration
			Network    hidden `json:"network,omitzero"`
			Step       hidden `json:"step,omitzero"`
			Parameters hidden `json:"parameters,omitzero"`
		}
	)
	scored := calibration{Calibration: wire.Calibration(r.Calibration)}
	scored.FromStep, scored.ToStep = r.FromStep, r.Steps
	return json.Marshal(struct {
		*fields
		Settings    client.Settings `json:"settings"`
		Calibration calibration     `json:"calibration"`
	}{(*fields)(r), wire.Settings(r.Settings), scored})
}

// MarshalJSON implements json.Marshaler.
func (a Advice) MarshalJSON() ([]byte, error) {
	type fields Advice
	return json.Marshal(struct {
		Settings client.Settings `json:"settings"`
		fields
	}{wire.Settings(a.Settings), fields(a)})
}

// report is the step as the API would describe it.
func (s Step) report() client.Report {
	report := wire.Report(&s.Report)
	report.Step, report.Label, report.Start, report.End, report.Warnings = s.Step, s.Label, s.Start, s.End, []string{}
	for _, warning := range s.Warnings {
		report.Warnings = append(report.Warnings, warning.Message)
	}
	return report
}

// MarshalJSON implements json.Marshaler.
func (s Step) MarshalJSON() ([]byte, error) {
	return json.Marshal(struct {
		client.Report
		CutShort   bool   `json:"cut_short,omitempty"`
		Network    hidden `json:"network,omitzero"`
		Status     hidden `json:"status,omitzero"`
		Dropped    hidden `json:"dropped,omitzero"`
		Digest     hidden `json:"digest,omitzero"`
		ReceivedAt hidden `json:"received_at,omitzero"`
	}{Report: s.report(), CutShort: s.CutShort})
}
