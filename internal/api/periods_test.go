package api_test

import (
	"fmt"
	"testing"
	"time"

	"github.com/linkcast/linkcast/client"
	"github.com/linkcast/linkcast/internal/servertest"
)

// week is a snapshot of the week that starts on a day of March 2026, with more fields.
func week(day int, more string) string {
	return fmt.Sprintf(`{"start":"2026-03-%02dT00:00:00+01:00","end":"2026-03-%02dT00:00:00+01:00","edges":[["a","b"],["b","%d"]]%s}`, day, day+7, day, more)
}

func span(p *client.Period) string {
	if p == nil {
		return "none"
	}
	return p.Start.Format(time.RFC3339) + " " + p.End.Format(time.RFC3339)
}

func TestStepsFollowOneAnotherInTime(t *testing.T) {
	t.Parallel()
	s := start(t)
	const network = "/v1/networks/net"
	first := servertest.Decode[client.Report](s.Post("net", week(2, `,"time_zone":"Europe/Berlin"`)).Want(201))
	expect(t, "the report's time", span(&client.Period{Start: first.Start, End: first.End})+" "+first.TimeZone, "2026-03-02T00:00:00+01:00 2026-03-09T00:00:00+01:00 Europe/Berlin")
	s.Post("net", week(16, "")).WantProblem(409, "time_gap", "step 2 starts at 2026-03-16", "step 1 ended at 2026-03-09", "allow_gap=true")
	s.Post("net", week(5, "")).WantProblem(409, "time_overlap", "allow_gap=true")
	s.Post("net", `{"step":1,"edges":[["a","b"],["b","2"]]}`).Want(200) // the times are no part of the content
	s.Do("POST", network+"/snapshots?start=2026-03-08T23:00:00Z&end=2026-03-16T00:00:00+01:00&time_zone=Europe/Berlin", "a b\n", "Content-Type", "text/plain").Want(201)

	const next, second = "2026-03-16T00:00:00+01:00 2026-03-23T00:00:00+01:00", "2026-03-23T00:00:00+01:00 2026-03-30T00:00:00+02:00"
	forecasts := func(path, want string) {
		t.Helper()
		expect(t, path, span(servertest.Decode[client.AsOf](s.Get(network+path).Want(200)).Period), want)
	}
	for _, path := range []string{"", "/top", "/watch", "/probability?source=a&target=b"} {
		forecasts(path, next)
	}
	forecasts("/probability?source=a&target=b&horizon=2", second)
	expect(t, "curve", span(servertest.Decode[client.PairHistory](s.Get(network + "/pair?source=a&target=b")).Curve[1].Period), second)

	s.Post("net", week(23, `,"allow_gap":true`)).Want(201)
	forecasts("/top", "none")
	s.Do("DELETE", network+"/snapshots/3", "").Want(204)
	s = s.Restart()
	forecasts("/top", next)
}

func TestBadTimesAreRefused(t *testing.T) {
	t.Parallel()
	s := start(t)
	s.Post("net", `{"edges":[],"start":"2026-03-02"}`).WantProblem(422, "invalid_period", "start", "RFC 3339")
	s.Post("net", `{"edges":[],"start":"2026-03-02T00:00:00Z"}`).WantProblem(422, "invalid_period", "both start and end")
	s.Post("net", week(2, `,"time_zone":"Berlin"`)).WantProblem(422, "invalid_period", "time_zone")
	s.Do("POST", "/v1/networks/net/snapshots?start=2026-03-03T00:00:00Z", week(2, "")).WantProblem(422, "invalid_query", "start")
	s.Get("/v1/networks/net").Want(404)
}

func TestAnImportMustFollowTheStoredSteps(t *testing.T) {
	t.Parallel()
	s := start(t)
	add := func(query, when string) servertest.Response {
		return s.Do("POST", "/v1/networks/net/import?window=7d&"+query, "source,target,time\na,b,2026-03-"+when+"\n", "Content-Type", "text/csv")
	}
	expect(t, "the end of a step", servertest.Decode[client.Import](add("", "02T08:00:00Z").Want(202)).Steps[0].End.Format(time.RFC3339), "2026-03-09T08:00:00Z")
	add("first_step=2", "16T08:00:00Z").WantProblem(409, "time_gap")
	add("first_step=2&start=2026-03-09", "09T09:00:00Z").WantProblem(409, "time_overlap")
	add("first_step=2", "09T09:00:00Z").Want(202) // it opens at its first event, an hour late
	add("first_step=3&allow_gap=true", "30T08:00:00Z").Want(202)
}
