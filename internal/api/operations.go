package api

import (
	_ "embed"
	"net/http"
	"net/http/pprof"

	"github.com/go-chi/chi/v5"

	"github.com/linkcast/linkcast/client"
	"github.com/linkcast/linkcast/internal/fault"
	"github.com/linkcast/linkcast/internal/metrics"
	"github.com/linkcast/linkcast/internal/version"
)

//go:embed openapi.json
var openAPI []byte

var healthy = jsonReply(client.Health{Status: "ok", Version: version.String()})

func (a *api) health(*request) (reply, error) { return healthy, nil }

// readiness does not depend on the database, since forecasts do not.
func (a *api) readiness(*request) (reply, error) {
	if !a.Ready() {
		return reply{}, fault.New(fault.Unavailable, "not_ready", "the server is loading its networks or shutting down; try again shortly")
	}
	return healthy, nil
}

func (a *api) scrape(r *request) (reply, error) {
	return reply{handler: a.Metrics}, r.lease.GrowForScrape(metrics.ScrapeBytes(a.Service))
}

func (a *api) specification(*request) (reply, error) {
	return reply{handler: http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Type", "application/json")
		_, _ = w.Write(openAPI)
	})}, nil
}

// profilingRoute leaves out pprof's page of the command line, which may hold tokens.
var profilingRoute = route{method: "GET", pattern: "/debug/pprof/*", needs: administer, handle: func(r *request) (reply, error) {
	switch chi.URLParam(r.Request, "*") {
	case "profile":
		return reply{handler: http.HandlerFunc(pprof.Profile)}, nil
	case "trace":
		return reply{handler: http.HandlerFunc(pprof.Trace)}, nil
	default:
		return reply{handler: http.HandlerFunc(pprof.Index)}, nil
	}
}}
