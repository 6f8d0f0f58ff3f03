package systemtest

import (
	"cmp"
	"fmt"
	"net/http"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"syscall"
	"testing"
	"time"

	"github.com/linkcast/linkcast/client"
	"github.com/linkcast/linkcast/internal/forecast"
	"github.com/linkcast/linkcast/internal/servertest"
)

const edgesOnlySteps = 4

// BenchmarkEdgesOnly posts four simulated steps without coordinates, each as a file, to a server with
// the default settings. Where both sizes are run, it also gives the growth from the one to the other.
func BenchmarkEdgesOnly(b *testing.B) {
	var small, large edgesOnlyRun
	b.Run("100k", func(b *testing.B) { once(b, func() { small = measureEdgesOnly(b, 100_000) }) })
	b.Run("1M", func(b *testing.B) { once(b, func() { large = measureEdgesOnly(b, 1_000_000) }) })
	if small.first == 0 || large.first == 0 {
		return
	}
	b.Run("growth", func(b *testing.B) {
		once(b, func() {
			b.ReportMetric(large.first.Seconds()/small.first.Seconds(), "first-step")
			b.ReportMetric(large.later.Seconds()/small.later.Seconds(), "later-step")
			b.ReportMetric(large.peakMB/small.peakMB, "peak-memory")
		})
	})
}

type edgesOnlyRun struct {
	first, later time.Duration // a whole POST; the mean of the later ones
	peakMB       float64
}

func measureEdgesOnly(b *testing.B, nodes int) edgesOnlyRun {
	b.Helper()
	folder, s := simulatedFiles(b, scaled(b, nodes, 200)), startMeasured(b, forecast.ClosedForm)
	defer s.end(syscall.SIGTERM)
	var (
		first, last, total time.Duration
		logLoss            float64
	)
	for step := 1; step <= edgesOnlySteps; step++ {
		file := readFile(b, folder, fmt.Sprintf("step%d.edge", step))
		last = timed(func() {
			answer := s.Do(http.MethodPost, networkPath(measured)+"/snapshots", file, "Content-Type", "text/plain").Want(http.StatusCreated)
			if score := servertest.Decode[client.Report](answer).Score; score != nil {
				logLoss += score.LogLoss
			}
		})
		first, total = cmp.Or(first, last), total+last
	}
	ending := func(int) { s.Get(networkPath(measured) + "/top?kind=ending").Want(http.StatusOK) }
	reportTime(b, "top-ending-first", medianOf(1, ending))
	reportTime(b, "top-ending-again", medianOf(5, ending))

	result := edgesOnlyRun{first: first, later: (total - first) / (edgesOnlySteps - 1), peakMB: s.peakMB()}
	b.ReportMetric(first.Seconds(), "first-step-s")
	b.ReportMetric(result.later.Seconds(), "later-step-s")
	b.ReportMetric(last.Seconds(), "last-step-s")
	b.ReportMetric(result.peakMB, "peak-MB")
	b.ReportMetric(logLoss, "log-loss")
	reportStages(b, s, total)
	b.ReportMetric(s.processorTime().Seconds(), "processor-s")
	return result
}

var stageSeconds = regexp.MustCompile(`(?m)^linkcast_step_stage_duration_seconds_sum\{.*stage="(\w+)".*\} (\S+)$`)

// reportStages divides the time of all steps among their stages. What is left went on receiving, parsing and storing the files.
func reportStages(b *testing.B, s *server, total time.Duration) {
	b.Helper()
	left := total.Seconds()
	for _, match := range stageSeconds.FindAllStringSubmatch(s.Get("/metrics").Want(http.StatusOK).Body, -1) {
		seconds, err := strconv.ParseFloat(match[2], 64)
		check(b, err)
		b.ReportMetric(seconds, "stage-"+match[1]+"-s")
		left -= seconds
	}
	b.ReportMetric(left, "stage-upload-s")
}

// simulatedFiles returns a folder with a file of edges for each step. It is kept in
// LINKCAST_BENCH_INPUTS, if that is set, so that other runs get the same files.
func simulatedFiles(b *testing.B, nodes int) string {
	b.Helper()
	folder := filepath.Join(cmp.Or(os.Getenv("LINKCAST_BENCH_INPUTS"), b.TempDir()), strconv.Itoa(nodes))
	if _, err := os.Stat(folder); err != nil {
		partial := folder + ".partial"
		check(b, os.RemoveAll(partial))
		run(b, "", program(b, "linkcast"), "simulate", "--nodes", strconv.Itoa(nodes), "--steps", strconv.Itoa(edgesOnlySteps), "--mean-degree", "10", "--out", partial)
		check(b, os.Rename(partial, folder))
	}
	return folder
}
