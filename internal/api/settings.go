package api

import (
	"cmp"
	"net/http"

	"github.com/linkcast/linkcast/internal/fault"
	"github.com/linkcast/linkcast/internal/forecast"
	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/store"
)

const maxSettingsBytes = 64 << 10

func (a *api) putNetwork(r *request) (reply, error) {
	body, err := r.openFile(maxSettingsBytes)
	if err != nil {
		return reply{}, err
	}
	var given givenSettings
	if len(peek(body)) > 0 || r.incoming.err != nil { // an empty body asks for the defaults
		if err := decodeJSON(body, given.decode); err != nil {
			return reply{}, err
		}
	}
	settings, err := given.Resolve()
	if err != nil {
		return reply{}, err
	}
	state, created, err := a.Service.PutNetwork(r.Context(), r.network, settings)
	if err != nil {
		return reply{}, err
	}
	if !created {
		return jsonReply(a.describe(state)), nil
	}
	r.response.Header().Set("Location", networkPath(r.network))
	return jsonReply(a.describe(state)).withStatus(http.StatusCreated), nil
}

func (a *api) patchNetwork(r *request) (reply, error) {
	body, err := r.openFile(maxSettingsBytes)
	if err != nil {
		return reply{}, err
	}
	var given givenSettings
	if err := decodeJSON(body, given.decode); err != nil {
		return reply{}, err
	}
	return r.accepted(a.Service.ChangeSettings(r.Context(), r.network, func(current forecast.Settings) (forecast.Settings, error) {
		if given.unpin {
			current.Parameters = nil
		}
		return current.With(given.SettingsRequest)
	}))
}

// settingNames are the settings that people may try to give in the address of an upload.
var settingNames = []string{"model", "keep_nodes", "fit", "ewma_beta", "parameter_smoothing", "new_link_temperature", "parameters"}

// givenSettings are those of a request's body.
type givenSettings struct {
	forecast.SettingsRequest
	unpin bool // parameters is null, and not just absent
}

func (s *givenSettings) decode(d *decoder) error {
	pinned := func(to *forecast.PinnedParameters) func() error {
		return func() error {
			return d.object([]field{
				{"omega1", optional, chosen(&to.Omega1, d.number)},
				{"omega2", optional, chosen(&to.Omega2, d.number)},
				{"lambda", optional, chosen(&to.Lambda, d.number)},
			})
		}
	}
	d.onNull = func(field string) { s.unpin = s.unpin || field == "parameters" }
	return d.object([]field{
		{"fit", optional, chosen(&s.Fit, d.words)},
		{"ewma_beta", optional, chosen(&s.EWMABeta, d.number)},
		{"parameter_smoothing", optional, chosen(&s.ParameterSmoothing, d.number)},
		{"new_link_temperature", optional, chosen(&s.NewLinkTemperature, d.words)},
		{"parameters", optional, chosen(&s.Parameters, pinned)},
		{"keep_nodes", optional, chosen(&s.KeepNodes, d.boolean)},
		{"model", optional, chosen(&s.Model, d.model)},
		{"directed", optional, chosen(&s.Directed, d.boolean)},
		{"weighted", optional, chosen(&s.Weighted, d.boolean)},
		{"bipartite", optional, chosen(&s.Bipartite, d.boolean)},
	})
}

func (d *decoder) model(to *forecast.ModelName) func() error { return d.words((*string)(to)) }

// kind says what the edges of a request's snapshots carry: what the network's settings say,
// or for a network that the request will create, what the query asks for. The option
// bipartite is allowed with any network, since it also puts the sides in front of the ids.
func (r *request) kind() (graph.Kind, error) {
	asked := graph.Kind{Directed: r.switchedOn("directed"), Weighted: r.switchedOn("weighted"), Bipartite: r.switchedOn("bipartite")}
	if r.err != nil {
		return asked, r.err
	}
	settings, err := r.api.Service.Settings(r.Context(), r.network)
	if store.IsUnknown(err) {
		return asked, asked.Check()
	}
	kind := settings.Kind()
	for _, s := range []struct {
		name  string
		asked bool
		has   *bool
	}{{"directed", asked.Directed, &kind.Directed}, {"weighted", asked.Weighted, &kind.Weighted}} {
		switch {
		case err != nil || !r.query.Has(s.name) || s.asked == *s.has:
		case r.switchedOn("dry_run"):
			*s.has = s.asked
		default:
			err = fault.New(fault.Conflict, "settings_conflict",
				"the request says %s=%t, but network %q was created with %[1]s=%[4]t; leave the parameter out, or use another network", s.name, s.asked, r.network, *s.has)
		}
	}
	return kind, cmp.Or(err, kind.Check())
}
