package systemtest

import (
	"fmt"
	"net/http"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/linkcast/linkcast/internal/forecast"
	"github.com/linkcast/linkcast/internal/servertest"
	"github.com/linkcast/linkcast/internal/simulate"
)

// BenchmarkRecoveryGrowth sets a restart, the first step after it and a take-back beside the
// same at a tenth of the steps: for a network whose ids last, and for one whose ids are all new at each step.
func BenchmarkRecoveryGrowth(b *testing.B) {
	for _, c := range []struct {
		name         string
		nodes, steps int
		newIDs       bool
	}{{"lasting-ids", 100, 5000, false}, {"new-ids", 500, 250, true}} {
		b.Run(c.name, func(b *testing.B) {
			eachModel(b, func(b *testing.B, model forecast.ModelName) {
				steps := scaled(b, c.steps, 30)
				series := bodies(simulate.Config{Nodes: c.nodes, Steps: steps + 1, Seed: 1})
				for i := 0; c.newIDs && i < len(series); i++ {
					series[i] = strings.NewReplacer(`"nodes"`, `"nodes"`, `"n`, fmt.Sprintf(`"s%d-`, i)).Replace(series[i])
				}
				s := startServer(b, "--database-url", servertest.NewDatabase(b).URL, "--step-wait", "1h")
				s.create(measured, model)
				s.load(series[:steps/10])
				short := s.measureRecovery(steps/10, series[steps/10])
				s.load(series[steps/10 : steps])
				for name, took := range s.measureRecovery(steps, series[steps]) {
					reportBeside(b, name, took, "tenth-"+name, short[name])
				}
			})
		})
	}
}

// measureRecovery returns the server's processor time, as a median of three rounds, for a network at a step.
func (s *server) measureRecovery(step int, next string) map[string]time.Duration {
	probability, rounds := probabilityPath(s.links(measured, step)[0]), map[string][]time.Duration{}
	for range 3 {
		s.end(syscall.SIGKILL)
		var before time.Duration
		lap := func(name string) {
			now := s.processorTime()
			rounds[name], before = append(rounds[name], now-before), now
		}
		s.start(s.tb)
		s.Get(probability).Want(http.StatusOK)
		lap("restart")
		s.load([]string{next})
		lap("next-step")
		s.Do(http.MethodDelete, fmt.Sprintf("%s/snapshots/%d", networkPath(measured), step+1), "").Want(http.StatusNoContent)
		lap("take-back")
	}
	medians := map[string]time.Duration{}
	for name, times := range rounds {
		medians[name] = median(times)
	}
	return medians
}

// processorTime is what the server has used since it started, without its Postgres. Only Linux tells it.
func (s *server) processorTime() (total time.Duration) {
	threads, _ := filepath.Glob(fmt.Sprintf("/proc/%d/task/*/schedstat", s.cmd.Process.Pid))
	if len(threads) == 0 {
		s.tb.Skip("this system does not tell another process's time")
	}
	for _, thread := range threads {
		figures, _ := os.ReadFile(thread)
		first, _, _ := strings.Cut(string(figures), " ")
		nanoseconds, _ := strconv.ParseInt(first, 10, 64)
		total += time.Duration(nanoseconds)
	}
	return total
}
