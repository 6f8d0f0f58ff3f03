package systemtest

import (
	"context"
	"fmt"
	"math/rand/v2"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/linkcast/linkcast/internal/forecast"
	"github.com/linkcast/linkcast/internal/servertest"
)

// Two clients send the same series while the server and its Postgres are
// killed: linkcast import, which numbers its steps, and one that relies on
// Idempotency-Key. Each disturbance comes soon after a step of an import, and after a keyed POST was sent.
func TestKillsLoseNothingAndRepeatNothing(t *testing.T) {
	t.Parallel()
	kills, restarts := 6, 2
	if os.Getenv("LINKCAST_TEST_LONG") != "" {
		kills, restarts = 50, 5
	}
	cli, files := program(t, "linkcast"), simulatedEdgeLists(t, kills+restarts)
	calm := startQuickServer(t)
	start := time.Now()
	check(t, importFiles(t.Context(), cli, calm.url(), "undisturbed", files))
	stepTime := time.Since(start) / time.Duration(len(files))
	want := calm.answers("undisturbed", len(files))

	data := t.TempDir()
	s := startServer(t, "--data-dir", data)
	s.create("keyed", forecast.Adaptive)
	finishImports := keepImporting(t, cli, s.url(), files)
	rng := rand.New(rand.NewPCG(seed(t), 0))
	for i, kind := range rng.Perm(len(files)) {
		s.awaitLine(s.logged(), `"msg":"step ready","network":"imported`)
		postAcross(s, i+1, readFile(t, files[i]), rng.IntN(2) == 0, func() {
			time.Sleep(time.Duration(rng.ExpFloat64() * float64(stepTime) / 2))
			if kind < restarts {
				restartPostgres(s, data, postgresEndings[kind%len(postgresEndings)])
			} else {
				s.end(syscall.SIGKILL)
				s.start(t)
			}
		})
	}
	for _, network := range append(finishImports(), "keyed") {
		s.answers(network, len(files)).mustEqual(t, network, want)
	}
}

func simulatedEdgeLists(t *testing.T, steps int) []string {
	t.Helper()
	folder := t.TempDir()
	run(t, folder, program(t, "linkcast"), "simulate", "--out", ".", "--nodes", "300", "--first-nodes", "250", "--absence", "0.02",
		"--steps", strconv.Itoa(steps), "--seed", fmt.Sprint(seed(t)))
	files, err := filepath.Glob(filepath.Join(folder, "*.edge"))
	check(t, err)
	return files
}

func importFiles(ctx context.Context, cli, url, network string, files []string) error {
	_, err := output(command(ctx, cli, slices.Concat([]string{"import", "--server", url, "--network", network, "--model", "adaptive"}, files)...))
	return err
}

// keepImporting imports the files into one new network after another. The
// function that it returns lets the import in progress finish, and names them all.
func keepImporting(t *testing.T, cli, url string, files []string) (finish func() []string) {
	more, stop := context.WithCancel(t.Context())
	var networks []string
	done := make(chan struct{})
	go func() {
		defer close(done)
		for more.Err() == nil {
			network := fmt.Sprint("imported", len(networks))
			err := importFiles(t.Context(), cli, url, network, files)
			// The program gives up early on a server that has never answered it.
			if err != nil && strings.Contains(err.Error(), "start it, or give its address") {
				continue
			}
			if err != nil && t.Context().Err() == nil {
				t.Error(err)
				return
			}
			networks = append(networks, network)
		}
	}()
	t.Cleanup(func() { <-done })
	return func() []string {
		stop()
		<-done
		return networks
	}
}

// postAcross sends the keyed network's next snapshot while disturb runs. If that
// was acknowledged it must be stored, and sent again it must be the same step.
func postAcross(s *server, step int, body string, async bool, disturb func()) {
	s.tb.Helper()
	header := http.Header{"Idempotency-Key": {fmt.Sprint("key", step)}}
	if async {
		header.Set("Prefer", "respond-async")
	}
	answered, url := make(chan int, 1), s.url()
	go func() {
		status, _ := tryPost(url, "keyed", body, header)
		answered <- status
	}()
	disturb()
	switch status := <-answered; {
	case acknowledged(status):
		servertest.Eventually(s.tb, fmt.Sprintf("the acknowledged step %d is found", step), func() bool {
			return s.Get(fmt.Sprintf("%s/snapshots/%d", networkPath("keyed"), step)).Status == http.StatusOK
		})
	case status != 0 && status != http.StatusServiceUnavailable:
		s.tb.Fatalf("step %d was answered %d", step, status)
	}
	servertest.Eventually(s.tb, fmt.Sprintf("step %d is acknowledged", step), func() bool {
		status, stored := tryPost(url, "keyed", body, header)
		if acknowledged(status) && stored != step {
			s.tb.Fatalf("snapshot %d became step %d", step, stored)
		}
		return acknowledged(status)
	})
}

// postgresEndings are its immediate shutdown, which needs crash recovery, its fast shutdown, and none.
var postgresEndings = []syscall.Signal{syscall.SIGQUIT, syscall.SIGINT, syscall.SIGKILL}

// restartPostgres ends a server's private Postgres, and leaves the rest to the server. It repeats
// the signal if the server has reported nothing for a while, and fails if no Postgres is there to get it.
func restartPostgres(s *server, data string, signal syscall.Signal) {
	s.tb.Helper()
	const repeatAfter = 15 * time.Second
	var sent time.Time
	before := s.logged()
	servertest.Eventually(s.tb, "the server notices that its Postgres has ended", func() bool {
		if time.Since(sent) > repeatAfter {
			first, _, _ := strings.Cut(readFile(s.tb, data, "postgres", "data", "postmaster.pid"), "\n")
			pid, err := strconv.Atoi(first)
			check(s.tb, err)
			check(s.tb, syscall.Kill(pid, signal))
			sent = time.Now()
		}
		s.mu.Lock()
		defer s.mu.Unlock()
		return slices.ContainsFunc(s.lines[before:], func(line string) bool { return strings.Contains(line, "the private Postgres ended") })
	})
}
