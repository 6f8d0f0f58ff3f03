// Package api is the HTTP interface: routes, access, request bodies and
// problem documents. A handler returns a reply or an error, and one responder
// writes either. The documents are package client's types. openapi.json
// describes it all, and tests hold routes and types to it.
package api

import (
	"net/http"
	"slices"
	"time"

	"github.com/go-chi/chi/v5"
	"github.com/go-chi/chi/v5/middleware"
	"go.uber.org/zap"

	"github.com/linkcast/linkcast/internal/graphio"
	"github.com/linkcast/linkcast/internal/metrics"
	"github.com/linkcast/linkcast/internal/service"
	"github.com/linkcast/linkcast/internal/web"
)

// Config is what the routes need. Every field but the switches is required.
type Config struct {
	Service  *service.Service
	Access   Access
	Ready    func() bool  // behind /readyz
	Metrics  http.Handler // behind /metrics
	Activity *metrics.Activity
	Log      *zap.Logger

	MaxBody       int64         // bytes, before and after decompression
	ClientTimeout time.Duration // how long a client may stall while sending or receiving
	StepWait      time.Duration // how long a POST waits for its step before it answers 202
	Profiling     bool          // serve /debug/pprof
}

type api struct {
	Config
	gate    *gate
	readLog *zap.Logger // Log, sampled
}

// route is one operation. A query parameter that it does not list is refused.
type route struct {
	method, pattern string
	needs           right
	handle          func(*request) (reply, error)
	parameters      []string
}

func (a *api) routes() []route {
	const (
		network  = "/v1/networks/{name}"
		snapshot = network + "/snapshots/{step}"
	)
	intake := []string{"allow_gap", "directed", "weighted"}
	forecasts := []string{"horizon", "model", "min_step", "as_of"}
	list := []string{"format"}
	pages := []string{"format", "limit", "all", "cursor"}
	return []route{
		{"GET", "/healthz", public, a.health, nil},
		{"GET", "/readyz", public, a.readiness, nil},
		{"GET", "/openapi.json", public, a.specification, nil},
		{"GET", "/metrics", read, a.scrape, nil},

		{"GET", "/v1/networks", read, a.listNetworks, list},
		{"PUT", network, write, a.putNetwork, nil},
		{"PATCH", network, write, a.patchNetwork, nil},
		{"GET", network, read, a.getNetwork, []string{"min_step"}},
		{"DELETE", network, write, a.deleteNetwork, nil},
		{"POST", network + "/retry", write, a.retry, nil},

		{"POST", network + "/snapshots", write, a.postSnapshot, slices.Concat([]string{"step", "label", "start", "end", "time_zone"}, intake, graphio.SnapshotOptionNames())},
		{"POST", network + "/import", write, a.importFiles, slices.Concat([]string{"first_step", "dry_run"}, intake, graphio.OptionNames())},
		{"GET", network + "/snapshots", read, a.listSnapshots, pages},
		{"GET", snapshot, read, a.getSnapshot, nil},
		{"DELETE", snapshot, write, a.takeBack, []string{"and_later"}},
		{"GET", snapshot + "/edges", read, a.getEdges, list},
		{"GET", snapshot + "/embedding", read, a.getEmbedding, []string{"format", "supplied"}},

		{"GET", network + "/probability", read, a.probability, slices.Concat([]string{"source", "target"}, forecasts)},
		{"POST", network + "/probabilities", read, a.probabilities, slices.Concat(forecasts, list)},
		{"GET", network + "/top", read, a.top, slices.Concat([]string{"kind", "node", "direction", "min_probability"}, forecasts, pages)},
		{"GET", network + "/pair", read, a.pairHistory, slices.Concat([]string{"source", "target"}, forecasts)},
		{"GET", network + "/nodes", read, a.listNodes, slices.Concat([]string{"q", "sort", "model", "min_step", "as_of"}, pages)},
		{"GET", network + "/node", read, a.node, []string{"id", "model", "min_step", "as_of"}},
		{"GET", network + "/outlook", read, a.outlook, []string{"model", "min_step", "as_of", "format"}},
		{"GET", snapshot + "/unexpected", read, a.unexpected, slices.Concat([]string{"kind", "model", "as_of"}, pages)},
		{"GET", network + "/calibration", read, a.calibration, []string{"format", "from_step", "to_step", "min_step"}},
		{"GET", network + "/watch", read, a.getWatch, []string{"format", "min_step"}},
		{"PUT", network + "/watch", write, a.putWatch, list},
	}
}

// New returns the handler of every route.
func New(config Config) chi.Router {
	a := &api{Config: config, gate: newGate(config.Access), readLog: sampled(config.Log)}
	router := chi.NewRouter()
	router.Use(a.observe, middleware.GetHead)
	page := delegate(web.Handler()) // holds no data, so it needs no token
	routes := append(a.routes(), route{"GET", "/", public, page, nil}, route{"GET", "/static/*", public, page, nil})
	if config.Profiling {
		routes = append(routes, profilingRoute)
	}
	for _, r := range routes {
		router.Method(r.method, r.pattern, a.serve(r))
	}
	router.NotFound(a.serve(route{handle: unknownRoute}))
	router.MethodNotAllowed(a.serve(route{handle: wrongMethod(router)}))
	return router
}

// serve makes a handler of a route.
func (a *api) serve(r route) http.HandlerFunc {
	return func(w http.ResponseWriter, incoming *http.Request) {
		req := &request{Request: incoming, response: w, api: a, lease: a.Service.Lease(incoming.Context())}
		defer req.lease.Release()
		answer, err := a.dispatch(r, req)
		if err == nil {
			err = answer.send(req)
		}
		if err != nil {
			req.lease.Release()
			req.refuse(err)
		}
	}
}

func (a *api) dispatch(r route, req *request) (reply, error) {
	if err := a.gate.check(req.Request, r.needs); err != nil {
		return reply{}, err
	}
	if err := req.parseTarget(r); err != nil {
		return reply{}, err
	}
	return r.handle(req)
}
