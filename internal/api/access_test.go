package api_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/linkcast/linkcast/internal/server"
	"github.com/linkcast/linkcast/internal/servertest"
)

const (
	reader, writer = "Bearer r-secret", "bearer w-secret"
	oneEdge        = `{"edges":[["a","b"]]}`
)

func withTokens(c *server.Config) {
	c.ReadToken, c.WriteToken = []string{"r-secret"}, []string{"older-secret", "w-secret"}
}

func TestTokensGiveTheirRightsAndAreNeverLogged(t *testing.T) {
	t.Parallel()
	s := start(t, withTokens, func(c *server.Config) { c.Pprof = true })
	for _, path := range []string{"/healthz", "/openapi.json"} {
		s.Get(path).Want(200)
	}
	for _, authorization := range []string{"", "Bearer ", "Bearer w-secre", "Basic w-secret"} {
		refused := s.Get("/metrics", "Authorization", authorization)
		refused.WantProblem(401, "unauthorized")
		expect(t, "challenge", refused.Header.Get("WWW-Authenticate"), `Bearer realm="linkcast"`)
		s.Post("net", oneEdge, "Authorization", authorization).WantProblem(401, "unauthorized")
	}
	s.Post("net", oneEdge, "Authorization", reader).WantProblem(403, "write_token_required")
	s.Post("net", oneEdge, "Authorization", writer).Want(201)
	for _, authorization := range []string{reader, writer} {
		s.Do("POST", "/v1/networks/net/probabilities", `{"pairs":[]}`, "Authorization", authorization).Want(200)
	}
	s.Get("/v1/networks?token=r-secret").Want(401)
	s.Get("/debug/pprof/heap", "Authorization", reader).Want(403)
	s.Get("/debug/pprof/heap", "Authorization", writer).Want(200)
	s.Get("/debug/pprof/cmdline", "Authorization", writer).Want(404)
	for _, entry := range s.Logs.All() {
		if line := fmt.Sprint(entry.Message, entry.ContextMap()); strings.Contains(line, "secre") {
			t.Errorf("a token is in the log: %s", line)
		}
	}
}

func TestEveryRouteNeedsItsRightAndIsCounted(t *testing.T) {
	t.Parallel()
	s := start(t, withTokens)
	var series []string
	for pattern, item := range specification().Paths.Map() {
		if !strings.HasPrefix(pattern, "/v1/") {
			continue
		}
		path := strings.NewReplacer("{name}", "net", "{step}", "1").Replace(pattern)
		for method := range item.Operations() {
			s.Do(method, path, "").WantProblem(401, "unauthorized")
			writes := method != "GET" && !strings.HasSuffix(path, "/probabilities")
			expect(t, "a reader is refused "+method+" "+path, s.Do(method, path, "", "Authorization", reader).Status == 403, writes)
			series = append(series, fmt.Sprintf(`linkcast_http_requests_total{method=%q,route=%q,status="401"} 1`, method, pattern))
		}
	}
	for _, want := range series {
		servertest.Eventually(t, "the metrics have "+want, func() bool {
			return strings.Contains(s.Get("/metrics", "Authorization", reader).Body, want)
		})
	}
}

func TestReadsMayBeLeftOpen(t *testing.T) {
	t.Parallel()
	s := start(t, withTokens, func(c *server.Config) { c.AnonymousReads = true })
	s.Get("/v1/networks").Want(200)
	s.Post("net", oneEdge).WantProblem(401, "unauthorized")
	s.Get("/v1/networks", "Host", "forecasts.example").WantProblem(403, "host_not_allowed")
	s.Get("/v1/networks", "Host", "forecasts.example", "Authorization", reader).Want(200)
}

func TestAnotherSiteCanNeitherWriteNorRead(t *testing.T) {
	t.Parallel()
	s := start(t, func(c *server.Config) { c.AllowedHost = []string{"Forecasts.example"} })
	s.Post("net", oneEdge, "Sec-Fetch-Site", "cross-site").WantProblem(403, "cross_origin_request")
	s.Post("net", oneEdge, "Sec-Fetch-Site", "same-site").WantProblem(403, "cross_origin_request")
	s.Post("net", oneEdge, "Origin", "http://other.example").WantProblem(403, "cross_origin_request")
	s.Post("net", oneEdge, "Origin", s.URL).Want(201)
	for host, status := range map[string]int{
		"other.example": 403, "other.example.:80": 403, "localhost.other.example": 403, "127.0.0.1.other.example": 403,
		"localhost:8080": 200, "[::1]:8080": 200, "linkcast:8080": 200, "app.localhost": 200, "forecasts.example:443": 200,
	} {
		got := s.Get("/v1/networks", "Host", host)
		expect(t, "status for "+host, got.Status, status)
		expect(t, "CORS header", got.Header.Get("Access-Control-Allow-Origin"), "")
	}
	s.Get("/debug/pprof/heap").Want(404)
}

func TestARequestsIDIsInItsAnswerAndItsLogLine(t *testing.T) {
	t.Parallel()
	s := start(t)
	got := s.Post("net", "{", "X-Request-Id", "trace-7")
	expect(t, "the id is in the problem", strings.Contains(got.Body, `"request_id":"trace-7"`), true)
	if id := s.Get("/healthz", "X-Request-Id", `a "b"`).Header.Get("X-Request-Id"); id == "" || strings.Contains(id, `"`) {
		t.Errorf("an odd id became %q", id)
	}
	s.Stop()
	expect(t, "the id is in the log", strings.Contains(fmt.Sprint(s.Logs.FilterMessage("request").All()[0].ContextMap()), "request_id:trace-7"), true)
}
