package server_test

import (
	"fmt"
	"math/rand/v2"
	"os/exec"
	"regexp"
	"runtime/debug"
	"runtime/metrics"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/linkcast/linkcast/internal/forecast"
	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/server"
	"github.com/linkcast/linkcast/internal/servertest"
	"github.com/linkcast/linkcast/internal/simulate"
)

// Each benchmark runs a fixed scenario and reports its figures, so run them with -benchtime 1x.

// startDurable starts a server on a private Postgres, which unlike that of the tests waits for the disk.
func startDurable(b *testing.B) *servertest.Server {
	dir := b.TempDir()
	return servertest.Start(b, func(c *server.Config) { c.DatabaseURL, c.DataDir = "", dir })
}

func timed(task func()) time.Duration {
	start := time.Now()
	task()
	return time.Since(start)
}

func medianMilliseconds(times []time.Duration) float64 {
	return slices.Sorted(slices.Values(times))[len(times)/2].Seconds() * 1000
}

// load posts a series to the network "net", and returns each request's time.
func load(s *servertest.Server, config simulate.Config) (times []time.Duration) {
	for snapshot := range simulate.Series(config) {
		body := servertest.SnapshotJSON(snapshot, 0)
		times = append(times, timed(func() { s.Load("net", body) }))
	}
	return times
}

// processMiB is what the Go runtime holds of the system's memory, the benchmark's own data included.
func processMiB() float64 {
	samples := []metrics.Sample{{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"}}
	metrics.Read(samples)
	return float64(samples[0].Value.Uint64()-samples[1].Value.Uint64()) / (1 << 20)
}

// BenchmarkStepOverHTTP sets a whole POST, with a supplied embedding, beside its computation alone.
func BenchmarkStepOverHTTP(b *testing.B) {
	for _, nodes := range []int{100, 7786, 10_000} {
		b.Run(fmt.Sprint(nodes, " nodes"), func(b *testing.B) {
			for b.Loop() {
				debug.FreeOSMemory()
				s, config := startDurable(b), simulate.Config{Nodes: nodes, Steps: 15, Seed: 1}
				whole := medianMilliseconds(load(s, config))
				b.ReportMetric(processMiB(), "MiB")
				s.Stop()
				alone := medianMilliseconds(computeAlone(b, config))
				b.ReportMetric(whole, "ms/step")
				b.ReportMetric(alone, "ms/computation")
				b.ReportMetric(whole/alone, "x-computation")
			}
		})
	}
}

func computeAlone(b *testing.B, config simulate.Config) (times []time.Duration) {
	var writer forecast.Writer
	view := forecast.NewView(forecast.DefaultSettings())
	step := func(snapshot *graph.Snapshot) (err error) {
		_, view, err = writer.Step(b.Context(), view, snapshot, forecast.StepOptions{TriangleBytes: 2 << 30})
		return err
	}
	for snapshot := range simulate.Series(config) {
		times = append(times, timed(func() { check(b, step(snapshot)) }))
	}
	return times
}

// BenchmarkRestart loads a history of the paper's size. It times a restart, of
// Postgres too, up to the first forecast, and then the first step, which rebuilds the writer.
func BenchmarkRestart(b *testing.B) {
	for b.Loop() {
		s := startDurable(b)
		var loading time.Duration
		for _, took := range load(s, simulate.Config{Nodes: 7786, FirstNodes: 1000, Steps: 425, Seed: 1}) {
			loading += took
		}
		edges := s.Get("/v1/networks/net/snapshots/425/edges").Body
		next := strings.TrimSuffix(edges, "}\n") + `,"embedding":` + s.Get("/v1/networks/net/snapshots/425/embedding").Body + "}"
		s.Stop()
		restart := timed(func() {
			s = s.Restart()
			s.Get("/v1/networks/net/probability?source=n1&target=n2").Want(200)
		})
		b.ReportMetric(loading.Seconds(), "s/load")
		b.ReportMetric(restart.Seconds(), "s/restart")
		b.ReportMetric(loading.Seconds()/restart.Seconds(), "load/restart")
		b.ReportMetric(timed(func() { s.Post("net", next) }).Seconds(), "s/next-step")
	}
}

// BenchmarkReads asks a network of 10,000 nodes and 100 steps.
func BenchmarkReads(b *testing.B) {
	const nodes = 10_000
	s, rng := startDurable(b), rand.New(rand.NewPCG(1, 1))
	load(s, simulate.Config{Nodes: nodes, Steps: 100, Seed: 1})
	node := func() int { return 1 + rng.IntN(nodes) }
	latency := func(b *testing.B, request func() servertest.Response) {
		for b.Loop() {
			var asked, baseline []time.Duration
			for range 21 {
				asked = append(asked, timed(func() { request().Want(200) }))
				baseline = append(baseline, timed(func() { s.Get("/healthz") }))
			}
			b.ReportMetric(medianMilliseconds(asked), "ms/request")
			b.ReportMetric(medianMilliseconds(asked)/medianMilliseconds(baseline), "x-healthz")
		}
	}
	b.Run("batch of 10000", func(b *testing.B) {
		pairs := make([]string, 10_000)
		for i := range pairs {
			pairs[i] = fmt.Sprintf(`["n%d","n%d"]`, node(), node())
		}
		body := `{"pairs":[` + strings.Join(pairs, ",") + `]}`
		latency(b, func() servertest.Response { return s.Do("POST", "/v1/networks/net/probabilities", body) })
	})
	b.Run("top 10 of a node", func(b *testing.B) {
		latency(b, func() servertest.Response { return s.Get(fmt.Sprint("/v1/networks/net/top?limit=10&node=n", node())) })
	})
	b.Run("one pair under wrk", func(b *testing.B) {
		for b.Loop() {
			baseline, pair := throughput(b, s.URL+"/healthz"), throughput(b, s.URL+"/v1/networks/net/probability?source=n17&target=n4242")
			b.ReportMetric(pair, "requests/s")
			b.ReportMetric(pair/baseline, "of-healthz")
		}
	})
}

var requestRate = regexp.MustCompile(`Requests/sec:\s*([\d.]+)`)

func throughput(b *testing.B, url string) float64 {
	if _, err := exec.LookPath("wrk"); err != nil {
		b.Skip("install wrk to measure throughput")
	}
	output, err := exec.Command("wrk", "--threads", "1", "--connections", "32", "--duration", "4s", url).Output()
	match := requestRate.FindSubmatch(output)
	if err != nil || match == nil || strings.Contains(string(output), "Non-2xx") {
		b.Fatalf("wrk: %v\n%s", err, output)
	}
	rate, _ := strconv.ParseFloat(string(match[1]), 64)
	return rate
}
