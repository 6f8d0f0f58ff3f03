package systemtest

import (
	"bytes"
	"encoding/json"
	"math/rand/v2"
	"net/http"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/linkcast/linkcast/internal/forecast"
)

// BenchmarkReads measures reads at 10,000 nodes and 100 steps. Half of the pairs
// asked for are links, and half are drawn at random.
func BenchmarkReads(b *testing.B) {
	tool(b, "wrk")
	eachModel(b, func(b *testing.B, model forecast.ModelName) {
		const ingested = 10
		config := growing(b, 10_000, 100)
		config.Steps += ingested
		snapshots, s := bodies(config), startMeasured(b, model)
		loaded := len(snapshots) - ingested
		s.load(snapshots[:loaded])
		pairs := mixedPairs(1, s.links(measured, loaded), 10_000)
		var paths []string
		for _, pair := range pairs {
			paths = append(paths, probabilityPath(pair))
		}
		s.awaitRest()
		measureLatency(b, s, pairs)
		if model != forecast.ClosedForm {
			measureBatchBesideClosedForm(b, s, s.links(measured, loaded))
		}
		measureThroughput(b, s, paths)
		measureDuringSteps(b, s, paths, snapshots[loaded:])
	})
}

// awaitRest waits until the server has done what it does once steps stop coming, such as writing a checkpoint.
func (s *server) awaitRest() {
	const pause, resting = 3 * time.Second, 100 * time.Millisecond
	for used := pause; used > resting; {
		before := s.processorTime()
		time.Sleep(pause)
		used = s.processorTime() - before
	}
}

func mixedPairs(seed uint64, links [][2]string, count int) (pairs [][2]string) {
	rng := rand.New(rand.NewPCG(seed, 0))
	var nodes []string
	for _, link := range links {
		nodes = append(nodes, link[0], link[1])
	}
	nodes = slices.Compact(slices.Sorted(slices.Values(nodes)))
	for len(pairs) < count {
		if a, b := nodes[rng.IntN(len(nodes))], nodes[rng.IntN(len(nodes))]; a != b {
			pairs = append(pairs, [2]string{a, b}, links[rng.IntN(len(links))])
		}
	}
	return pairs
}

// measureLatency sets a batch, and one node's top 10, beside a request for a single pair.
func measureLatency(b *testing.B, s *server, pairs [][2]string) {
	b.Helper()
	single := medianOf(1000, func(i int) { s.Get(probabilityPath(pairs[i])).Want(http.StatusOK) })
	body := batch(b, pairs)
	reportBeside(b, "batch", medianOf(21, func(int) {
		s.Do(http.MethodPost, networkPath(measured)+"/probabilities", body).Want(http.StatusOK)
	}), "single", single)
	reportBeside(b, "top10", medianOf(101, func(i int) {
		s.Get(networkPath(measured) + "/top?kind=new&limit=10&node=" + pairs[i][0]).Want(http.StatusOK)
	}), "single", single)
}

// measureBatchBesideClosedForm asks the network's own model and its closed form by turns, for other pairs each time.
func measureBatchBesideClosedForm(b *testing.B, s *server, links [][2]string) {
	b.Helper()
	var times [2][]time.Duration
	for round := range 2 * scaled(b, 21, 1) {
		query, body := [2]string{"", "?model=closed_form"}[round%2], batch(b, mixedPairs(uint64(2+round), links, 10_000))
		times[round%2] = append(times[round%2], timed(func() {
			s.Do(http.MethodPost, networkPath(measured)+"/probabilities"+query, body).Want(http.StatusOK)
		}))
	}
	reportBeside(b, "varied-batch", median(times[0]), "closed-form-batch", median(times[1]))
}

func measureThroughput(b *testing.B, s *server, paths []string) {
	b.Helper()
	wait := func() { time.Sleep(2 * time.Second) }
	var health, pairs, rounds float64
	for range scaled(b, 5, 1) { // by turns, so that both meet the same noise
		health += underLoad(b, s, []string{"/healthz"}, wait).PerSecond
		pairs += underLoad(b, s, paths, wait).PerSecond
		rounds++
	}
	b.ReportMetric(health/rounds, "healthz/s")
	b.ReportMetric(pairs/rounds, "pairs/s")
	b.ReportMetric(pairs/health, "pairs/healthz")
}

// measureDuringSteps sets the slowest read beside a step, which it would match if it waited for one.
func measureDuringSteps(b *testing.B, s *server, paths, snapshots []string) {
	b.Helper()
	var steps []time.Duration
	reads := underLoad(b, s, paths, func() { steps = s.load(snapshots) })
	reportBeside(b, "slowest-read", reads.Slowest, "busy-step", median(steps))
	reportTime(b, "busy-p99", reads.P99)
	b.ReportMetric(reads.PerSecond, "busy-pairs/s")
}

// loadResult is what testdata/paths.lua prints.
type loadResult struct {
	PerSecond    float64
	Failed       int
	P99, Slowest time.Duration
}

// underLoad has wrk ask for the paths in turn while work runs, for ten minutes at most. No request may fail.
func underLoad(b *testing.B, s *server, paths []string, work func()) (result loadResult) {
	b.Helper()
	var printed bytes.Buffer
	cmd := command(b.Context(), tool(b, "wrk"), "--threads", "1", "--connections", "16", "--duration", "10m", "--timeout", "30s",
		"--script", "testdata/paths.lua", s.url(), "--", writeFile(b, "paths", strings.Join(paths, "\n")))
	cmd.Stdout = &printed
	wrk := startProcess(b, cmd)
	wrk.awaitLine(0, "^running$")
	work()
	wrk.end(os.Interrupt)
	if err := json.Unmarshal([]byte(wrk.lines[len(wrk.lines)-1]), &result); err != nil || result.Failed > 0 {
		b.Fatalf("%d requests failed (%v):\n%s", result.Failed, err, &printed)
	}
	return result
}
