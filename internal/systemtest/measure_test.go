package systemtest

import (
	"cmp"
	"fmt"
	"math"
	"net/http"
	"os"
	"regexp"
	"slices"
	"strconv"
	"testing"
	"time"

	"github.com/linkcast/linkcast/internal/forecast"
	"github.com/linkcast/linkcast/internal/servertest"
	"github.com/linkcast/linkcast/internal/simulate"
)

// measured is the one network of a benchmark's server.
const measured = "measured"

// scaled takes LINKCAST_BENCH_SCALE of a size, but no less than least.
func scaled(b *testing.B, size, least int) int {
	b.Helper()
	scale, err := strconv.ParseFloat(cmp.Or(os.Getenv("LINKCAST_BENCH_SCALE"), "1"), 64)
	check(b, err)
	return max(least, int(math.Round(scale*float64(size))))
}

// growing describes a series in which a few nodes arrive and a few are missing at each step.
func growing(b *testing.B, nodes, steps int) simulate.Config {
	b.Helper()
	nodes = scaled(b, nodes, 200)
	return simulate.Config{Nodes: nodes, FirstNodes: nodes * 95 / 100, Steps: scaled(b, steps, 6), Seed: 1, Absence: 0.002, Noise: 0.1}
}

// eachModel measures once for each model, however long that takes.
func eachModel(b *testing.B, measure func(*testing.B, forecast.ModelName)) {
	for _, model := range []forecast.ModelName{forecast.ClosedForm, forecast.Adaptive} {
		b.Run(string(model), func(b *testing.B) { once(b, func() { measure(b, model) }) })
	}
}

// once runs a measurement that reports its own figures.
func once(b *testing.B, measure func()) {
	for b.Loop() {
		measure()
	}
	b.ReportMetric(0, "ns/op")
}

// startMeasured starts a server as a user would, with a private Postgres that waits for the disk.
func startMeasured(b *testing.B, model forecast.ModelName, args ...string) *server {
	b.Helper()
	s := startServer(b, append([]string{"--data-dir", b.TempDir(), "--step-wait", "1h"}, args...)...)
	s.create(measured, model)
	return s
}

// bodies encodes a series beforehand, so that the client takes no processor from the server.
func bodies(config simulate.Config) (all []string) {
	for snapshot := range simulate.Series(config) {
		all = append(all, servertest.SnapshotJSON(snapshot, len(all)+1))
	}
	return all
}

// load posts snapshots in turn, and returns how long each took.
func (s *server) load(snapshots []string) (times []time.Duration) {
	s.tb.Helper()
	for _, body := range snapshots {
		times = append(times, timed(func() { s.Post(measured, body).Want(http.StatusCreated) }))
	}
	return times
}

var peakPattern = regexp.MustCompile(`VmHWM:\s*(\d+) kB`)

// peakMB is the most memory that the server has had resident, without its Postgres. It is NaN outside Linux.
func (s *server) peakMB() float64 {
	status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", s.cmd.Process.Pid))
	if match := peakPattern.FindSubmatch(status); match != nil {
		kibibytes, _ := strconv.ParseFloat(string(match[1]), 64)
		return kibibytes * 1024 / 1e6
	}
	return math.NaN()
}

func timed(work func()) time.Duration {
	start := time.Now()
	work()
	return time.Since(start)
}

// medianOf times work, which is told the round.
func medianOf(rounds int, work func(round int)) time.Duration {
	times := make([]time.Duration, rounds)
	for i := range times {
		times[i] = timed(func() { work(i) })
	}
	return median(times)
}

func median(times []time.Duration) time.Duration {
	return slices.Sorted(slices.Values(times))[len(times)/2]
}

func reportTime(b *testing.B, name string, took time.Duration) {
	b.ReportMetric(took.Seconds()*1000, name+"-ms")
}

// reportBeside reports a time, its baseline, and their ratio.
func reportBeside(b *testing.B, name string, took time.Duration, baselineName string, baseline time.Duration) {
	reportTime(b, name, took)
	reportTime(b, baselineName, baseline)
	b.ReportMetric(float64(took)/float64(baseline), name+"/"+baselineName)
}
