package systemtest

import (
	"fmt"
	"net/http"
	"net/url"
	"slices"
	"syscall"
	"testing"
	"time"

	"github.com/linkcast/linkcast/internal/forecast"
	"github.com/linkcast/linkcast/internal/servertest"
	"github.com/linkcast/linkcast/internal/testenv"
)

// BenchmarkStepOverHTTP times a whole POST with a supplied embedding, as the
// median of the later half of 30 steps. Its baseline is the same POST again,
// which is sent, parsed and looked up, but neither stored nor computed.
func BenchmarkStepOverHTTP(b *testing.B) {
	for _, nodes := range []int{7786, 10_000} {
		b.Run(fmt.Sprint("nodes=", nodes), func(b *testing.B) {
			eachModel(b, func(b *testing.B, model forecast.ModelName) {
				snapshots, s := bodies(growing(b, nodes, 30)), startMeasured(b, model)
				half := len(snapshots) / 2
				later := s.load(snapshots)[half:]
				repeat := medianOf(len(later), func(i int) { s.Post(measured, snapshots[half+i]).Want(http.StatusOK) })
				reportBeside(b, "step", median(later), "repeat", repeat)
				reportTime(b, "slowest-step", slices.Max(later))
				b.ReportMetric(s.peakMB(), "peak-MB")
			})
		})
	}
}

// BenchmarkImportInternet times linkcast import on 58 weeks of the Internet, edges
// only. Its baseline is the same import again, which reads and compares but sends nothing.
func BenchmarkImportInternet(b *testing.B) {
	eachModel(b, func(b *testing.B, model forecast.ModelName) {
		file, s := testenv.Data(b, "series/as-weekly.txt.gz"), startMeasured(b, model)
		importAll := func() {
			run(b, "", program(b, "linkcast"), "import", file, "--columns", "source,target,step", "--network", measured, "--server", s.url())
		}
		reportBeside(b, "import", timed(importAll), "again", timed(importAll))
		b.ReportMetric(s.peakMB(), "peak-MB")
	})
}

// BenchmarkLoadAndRestart loads 425 weeks that grow to 7,786 nodes, kills the
// server, and times the next one from its start to its first forecast, beside
// the load. It also times one more step, which rebuilds the state of all pairs.
func BenchmarkLoadAndRestart(b *testing.B) {
	eachModel(b, func(b *testing.B, model forecast.ModelName) {
		config := growing(b, 7786, 425)
		config.FirstNodes = config.Nodes * 4 / 10
		config.Steps++
		snapshots, s := bodies(config), startMeasured(b, model)
		weeks := len(snapshots) - 1
		load := timed(func() { s.load(snapshots[:weeks]) })
		b.ReportMetric(s.peakMB(), "peak-MB")
		link := s.links(measured, weeks)[0]
		s.end(syscall.SIGKILL)
		restart := timed(func() {
			s.start(b)
			s.Get(probabilityPath(link)).Want(http.StatusOK)
		})
		reportBeside(b, "restart", restart, "load", load)
		reportTime(b, "next-step", s.load(snapshots[weeks:])[0])
	})
}

// BenchmarkLargeNetwork takes 200,000 nodes and a million links, edges only, to
// step 20. Its baseline is a tenth of that, made to run in the same sampled mode:
// with the state of all its pairs it would take more memory, and flatter the ratio.
func BenchmarkLargeNetwork(b *testing.B) {
	eachModel(b, func(b *testing.B, model forecast.ModelName) {
		small, large := measureSampled(b, model, 20_000), measureSampled(b, model, 200_000)
		reportBeside(b, "step", large.steps[len(large.steps)-1], "tenth-step", small.steps[len(small.steps)-1])
		reportTime(b, "first-step", large.steps[0])
		reportTime(b, "slowest-later-step", slices.Max(large.steps[1:]))
		b.ReportMetric(large.peakMB, "peak-MB")
		b.ReportMetric(small.peakMB, "tenth-peak-MB")
		b.ReportMetric(large.peakMB/small.peakMB, "peak/tenth-peak")
		b.ReportMetric(float64(large.links), "links")
	})
}

type sampledRun struct {
	steps  []time.Duration
	peakMB float64
	links  int // at the last step
}

func measureSampled(b *testing.B, model forecast.ModelName, nodes int) sampledRun {
	b.Helper()
	config := growing(b, nodes, 20)
	config.MeanDegree, config.EdgesOnly = 10, true
	s := startMeasured(b, model, "--max-triangle", "0")
	defer s.end(syscall.SIGTERM)
	steps := s.load(bodies(config))
	network := servertest.Decode[struct{ Edges int }](s.Get(networkPath(measured)).Want(http.StatusOK))
	return sampledRun{steps: steps, peakMB: s.peakMB(), links: network.Edges}
}

func probabilityPath(pair [2]string) string {
	return networkPath(measured) + "/probability?" + url.Values{"source": {pair[0]}, "target": {pair[1]}}.Encode()
}
