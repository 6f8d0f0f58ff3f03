package systemtest

import (
	"fmt"
	"math"
	"net"
	"net/http"
	"net/url"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/linkcast/linkcast/internal/servertest"
)

// prometheus is a client of a real one.
type prometheus struct {
	servertest.Client
	t *testing.T
}

// startPrometheus runs the configuration in deploy/, with these replicas for targets and shorter intervals.
func startPrometheus(t *testing.T, replicas []*server, token string) prometheus {
	t.Helper()
	rules, err := filepath.Abs(alertRules)
	check(t, err)
	var targets []string
	for _, s := range replicas {
		targets = append(targets, s.address)
	}
	config := strings.NewReplacer(
		"15s", "500ms", "alerts.yml", rules, "/run/secrets/read_token", writeFile(t, "token", token), "linkcast:8080", strings.Join(targets, ", "),
	).Replace(readFile(t, checkout, "deploy", "prometheus", "prometheus.yml"))
	if !strings.Contains(config, replicas[0].address) {
		t.Fatal("the target in prometheus.yml has changed")
	}
	address := freeAddress(t)
	startProcess(t, command(t.Context(), tool(t, "prometheus"),
		"--config.file", writeFile(t, "prometheus.yml", config), "--storage.tsdb.path", t.TempDir(), "--web.listen-address", address),
	).awaitLine(0, "ready to receive web requests")
	return prometheus{servertest.NewClient(t, "http://"+address), t}
}

func freeAddress(t *testing.T) string {
	t.Helper()
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	check(t, err)
	defer listener.Close()
	return listener.Addr().String()
}

type sample struct {
	labels map[string]string
	value  float64
}

// query leaves out NaN, which a panel shows as a gap.
func (p prometheus) query(expression string) (samples []sample) {
	p.t.Helper()
	type series struct {
		Metric map[string]string
		Value  [2]any // a time, and a number as text
	}
	response := p.Get("/api/v1/query?query=" + url.QueryEscape(expression)).Want(http.StatusOK)
	for _, s := range servertest.Decode[struct{ Data struct{ Result []series } }](response).Data.Result {
		value, err := strconv.ParseFloat(fmt.Sprint(s.Value[1]), 64)
		check(p.t, err)
		if !math.IsNaN(value) {
			samples = append(samples, sample{s.Metric, value})
		}
	}
	return samples
}

// await returns once an expression has data.
func (p prometheus) await(expression string) []sample {
	p.t.Helper()
	var samples []sample
	servertest.Eventually(p.t, "there is data for "+expression, func() bool {
		samples = p.query(expression)
		return len(samples) > 0
	})
	return samples
}
