package systemtest

import (
	"encoding/json"
	"fmt"
	"net/http"
	"os"
	"slices"
	"strings"
	"syscall"
	"testing"

	"github.com/linkcast/linkcast/internal/forecast"
	"github.com/linkcast/linkcast/internal/servertest"
)

// server is a server process and a client of it. It keeps its address over restarts.
type server struct {
	*process
	servertest.Client
	address string

	path string
	args []string
	user *syscall.Credential // nil for the test's own
}

// startServer starts this checkout's server.
func startServer(tb testing.TB, args ...string) *server {
	tb.Helper()
	s := &server{path: program(tb, "linkcast-server"), args: args}
	s.start(tb)
	return s
}

// startQuickServer saves the time that a private Postgres takes to set up.
func startQuickServer(tb testing.TB) *server {
	tb.Helper()
	return startServer(tb, "--database-url", servertest.NewDatabase(tb).URL)
}

// start starts the server, or starts it again, and waits until it listens.
func (s *server) start(tb testing.TB) {
	tb.Helper()
	s.launch(tb)
	s.connect()
}

func (s *server) launch(tb testing.TB) {
	tb.Helper()
	if s.address == "" {
		s.address = "127.0.0.1:0"
	}
	cmd := command(tb.Context(), s.path, append([]string{"--listen", s.address}, s.args...)...)
	cmd.Dir, cmd.SysProcAttr = os.TempDir(), &syscall.SysProcAttr{Credential: s.user}
	s.process = startProcess(tb, cmd)
}

func (s *server) connect() {
	s.tb.Helper()
	s.address = s.awaitLine(0, `"msg":"listening","url":"http://([^"]+)"`)[1]
	s.Client = servertest.NewClient(s.tb, s.url())
}

func (s *server) url() string { return "http://" + s.address }

func (s *server) create(network string, model forecast.ModelName) {
	s.tb.Helper()
	s.Do(http.MethodPut, networkPath(network), fmt.Sprintf(`{"model": %q}`, model)).Want(http.StatusCreated)
}

// tryPost posts a snapshot from any goroutine, to a server that may be killed. With no answer the status is 0.
func tryPost(url, network, body string, header http.Header) (status, step int) {
	request, err := http.NewRequest(http.MethodPost, url+networkPath(network)+"/snapshots", strings.NewReader(body))
	if err != nil {
		panic(err)
	}
	request.Header, request.Close = header, true
	response, err := (&http.Client{Timeout: patience}).Do(request)
	if err != nil {
		return 0, 0
	}
	defer response.Body.Close()
	var report struct{ Step int }
	if json.NewDecoder(response.Body).Decode(&report) != nil {
		return 0, 0
	}
	return response.StatusCode, report.Step
}

func acknowledged(status int) bool {
	return slices.Contains([]int{http.StatusOK, http.StatusCreated, http.StatusAccepted}, status)
}

func networkPath(name string) string { return "/v1/networks/" + name }
