package api_test

import (
	"fmt"
	"regexp"
	"testing"

	"github.com/linkcast/linkcast/client"
	"github.com/linkcast/linkcast/internal/servertest"
)

func TestAStepMayBeNamedWithoutLookingItUp(t *testing.T) {
	t.Parallel()
	const net = "/v1/networks/net"
	s, series := start(t), servertest.SmallSeries(3, 4)
	load := func(i int) { // weeks from 2 March, on a clock that is behind UTC
		s.Load("net", fmt.Sprintf(`{"start":"2026-03-%02dT00:00:00-05:00","end":"2026-03-%02dT00:00:00-05:00",%s`, 2+7*i, 9+7*i, series[i][1:]))
	}
	for i := range 3 {
		load(i)
	}
	for given, meant := range map[string]string{
		"/top?as_of=-1":                         "/top?as_of=2",
		"/outlook?as_of=2026-03-15":             "/outlook?as_of=1",
		"/outlook?as_of=2026-03-16":             "/outlook?as_of=2",
		"/outlook?as_of=2026-03-29":             "/outlook?as_of=3",
		"/snapshots/latest":                     "/snapshots/3",
		"/snapshots/latest/edges":               "/snapshots/3/edges",
		"/snapshots/2026-03-15/embedding":       "/snapshots/2/embedding",
		"/snapshots/latest/unexpected":          "/snapshots/3/unexpected",
		"/snapshots/latest/unexpected?as_of=-1": "/snapshots/2/unexpected",
		"/top?min_probability=0.05":             "/top?min_probability=0.05&kind=any",
	} {
		body := func(route string) string { return cursorField.ReplaceAllString(s.Get(net+route).Want(200).Body, "") }
		expect(t, given, body(given), body(meant))
	}
	for _, asOf := range []string{`-1`, `"2026-03-16"`} {
		batch := s.Do("POST", net+"/probabilities", `{"pairs":[],"as_of":`+asOf+`}`).Want(200)
		expect(t, "a batch as of "+asOf, servertest.Decode[client.Batch](batch).Step, 2)
	}
	s.Get(net+"/top?as_of=-3").WantProblem(404, "unknown_step", "before the first step")
	for _, route := range []string{"/top?as_of=2026-03-08", "/top?as_of=2026-03-30", "/snapshots/2026-03-23"} {
		s.Get(net+route).WantProblem(404, "unknown_step", "from 2026-03-02 to 2026-03-22")
	}
	s.Get(net+"/top?as_of=yesterday").WantProblem(400, "invalid_as_of", "a date such as")
	s.Get(net+"/snapshots/2/unexpected?as_of=1").WantProblem(422, "invalid_as_of", "latest")
	s.Do("DELETE", net+"/snapshots/latest", "").WantProblem(400, "invalid_step")

	lists, cursors := map[string]int{"/top?as_of=-1&limit=1": 2, "/snapshots/latest/unexpected?limit=1": 3}, map[string]string{}
	for list := range lists {
		cursors[list] = *servertest.Decode[client.Ranking](s.Get(net + list).Want(200)).Next
	}
	load(3)
	for list, step := range lists {
		expect(t, "the second page of "+list, servertest.Decode[client.Ranking](s.Get(net+list+"&cursor="+cursors[list]).Want(200)).Step, step)
	}
}

var cursorField = regexp.MustCompile(`"next":"[^"]*"`)
