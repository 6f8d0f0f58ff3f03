package systemtest

import (
	"fmt"
	"io"
	"math"
	"net/http"
	"regexp"
	"strconv"
	"strings"
	"syscall"
	"testing"

	"github.com/linkcast/linkcast/internal/servertest"
	"github.com/linkcast/linkcast/internal/simulate"
)

// gauges returns the values of a metric by their first label, or by "" if it has none.
func (s *server) gauges(name string) map[string]float64 {
	s.tb.Helper()
	values := map[string]float64{}
	line := regexp.MustCompile(`(?m)^` + name + `(?:\{\w+="([^"]*)".*\})? (\S+)$`)
	for _, match := range line.FindAllStringSubmatch(s.Get("/metrics").Want(http.StatusOK).Body, -1) {
		value, err := strconv.ParseFloat(match[2], 64)
		check(s.tb, err)
		values[match[1]] = value
	}
	return values
}

// crowd is a database of equal networks, named net0, net1 and so on.
type crowd struct {
	database *servertest.Database
	networks int
	next     string // the snapshot that follows theirs
	pairs    string // a batch
}

// newCrowd computes one network, and copies its rows until there are as many as count says, given the size of one view.
func newCrowd(t *testing.T, nodes int, degree float64, count func(viewBytes float64) float64) crowd {
	series := bodies(simulate.Config{Nodes: nodes, Steps: 2, MeanDegree: degree, Seed: seed(t)})
	c := crowd{database: servertest.NewDatabase(t), next: series[1]}
	s := startServer(t, "--database-url", c.database.URL, "--step-wait", patience.String())
	s.Load("net0", series[0])
	c.pairs = batch(t, s.links("net0", 1)[:nodes])
	s.Do(http.MethodPut, networkPath("net0")+"/watch", `{"pairs": [["n1", "n2"]]}`).Want(http.StatusOK)
	c.networks = int(math.Ceil(count(s.gauges("linkcast_network_view_bytes")["net0"])))
	s.end(syscall.SIGTERM)
	c.database.Exec(fmt.Sprintf(`
		INSERT INTO networks (name, settings) SELECT 'net' || i, settings FROM networks, generate_series(1, %d) i;
		CREATE TEMPORARY TABLE copies AS SELECT s.*, n.id AS copy FROM snapshots s JOIN networks n ON n.id <> s.network_id;
		UPDATE copies SET id = gen_random_uuid(), network_id = copy;
		ALTER TABLE copies DROP copy;
		INSERT INTO snapshots TABLE copies`, c.networks-1))
	return c
}

// mustKeepWithin holds the server's peak of resident memory to 110% of its budget.
func (s *server) mustKeepWithin(budget int) {
	s.tb.Helper()
	share := s.peakMB() * 1e6 / float64(budget)
	s.tb.Logf("resident memory peaked at %.0f%% of the budget", 100*share)
	if share > 1.1 {
		s.tb.Fail()
	}
}

// succeed sends a request from any goroutine, and again while the server says that it is busy.
func succeed(t *testing.T, method, url, body string) {
	for {
		request, _ := http.NewRequestWithContext(t.Context(), method, url, strings.NewReader(body))
		request.Header.Set("Content-Type", "application/json")
		response, err := http.DefaultClient.Do(request)
		if err != nil {
			t.Error(err)
			return
		}
		var head strings.Builder
		_, _ = io.CopyN(&head, response.Body, 500)
		_, _ = io.Copy(io.Discard, response.Body)
		_ = response.Body.Close()
		if response.StatusCode != http.StatusTooManyRequests {
			if !acknowledged(response.StatusCode) {
				t.Errorf("%s %s: got %d %s", method, url, response.StatusCode, &head)
			}
			return
		}
		t.Logf("%s %s: busy", method, url)
	}
}
