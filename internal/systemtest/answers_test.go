package systemtest

import (
	"fmt"
	"net/http"
	"regexp"
	"strings"
	"testing"

	"github.com/linkcast/linkcast/internal/servertest"
)

// answers are what a server says of a network, by request.
type answers map[string]string

// circumstances are the fields that tell how a snapshot came, and not what was in it. A cursor names the stored snapshot.
var circumstances = regexp.MustCompile(`"(label|received_at|next)":"[^"]*"`)

// answers asks for every report and all kinds of forecast, once the network has reached a step.
func (s *server) answers(network string, step int) answers {
	s.tb.Helper()
	base := networkPath(network)
	servertest.Eventually(s.tb, fmt.Sprintf("%s is at step %d", network, step), func() bool {
		return s.Get(fmt.Sprintf("%s?min_step=%d", base, step)).Status == http.StatusOK
	})
	all := answers{}
	note := func(request string, response servertest.Response) {
		all[request] = circumstances.ReplaceAllString(strings.ReplaceAll(response.Want(http.StatusOK).Body, network, ""), "")
	}
	for _, path := range []string{
		"/snapshots", fmt.Sprintf("/snapshots/%d/embedding", step), "/calibration",
		"/top?kind=new", "/top?kind=returning", "/top?kind=ending",
	} {
		note(path, s.Get(base+path))
	}
	pairs := s.links(network, step)
	for i := range len(pairs) / 2 { // most of these have never been linked
		pairs = append(pairs, [2]string{pairs[i][0], pairs[2*i][1]})
	}
	for _, path := range []string{"/probabilities", "/probabilities?model=closed_form&horizon=4"} {
		note(path, s.Do(http.MethodPost, base+path, batch(s.tb, pairs)))
	}
	return all
}

func (s *server) links(network string, step int) [][2]string {
	s.tb.Helper()
	response := s.Get(fmt.Sprintf("%s/snapshots/%d/edges", networkPath(network), step)).Want(http.StatusOK)
	return servertest.Decode[struct{ Edges [][2]string }](response).Edges
}

func batch(tb testing.TB, pairs [][2]string) string {
	tb.Helper()
	return encode(tb, map[string][][2]string{"pairs": pairs})
}

// mustEqual holds two sets of answers equal to the last digit, and shows where they first part.
func (got answers) mustEqual(tb testing.TB, what string, want answers) {
	tb.Helper()
	for request, wanted := range want {
		if answer := got[request]; answer != wanted {
			same := 0
			for same < min(len(answer), len(wanted)) && answer[same] == wanted[same] {
				same++
			}
			from := max(0, same-150)
			tb.Errorf("%s, %s, from byte %d:\n got %.300s\nwant %.300s", what, request, from, answer[from:], wanted[from:])
		}
	}
}
