package api_test

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"net"
	"net/http"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/server"
	"github.com/linkcast/linkcast/internal/servertest"
)

// list joins n items made from their numbers.
func list(n int, format string) string {
	var text strings.Builder
	for i := range n {
		if i > 0 {
			text.WriteByte(',')
		}
		fmt.Fprintf(&text, format, i)
	}
	return "[" + text.String() + "]"
}

// sendRaw writes text on a connection of its own, and only then reads the answer, as simple clients do.
func sendRaw(t *testing.T, s *servertest.Server, text string) (status int, err error) {
	t.Helper()
	conn, err := net.Dial("tcp", strings.TrimPrefix(s.URL, "http://"))
	if err != nil {
		t.Fatal(err)
	}
	defer conn.Close()
	if _, err := io.WriteString(conn, text); err != nil {
		return 0, err
	}
	response, err := http.ReadResponse(bufio.NewReader(conn), nil)
	if err != nil {
		return 0, err
	}
	defer response.Body.Close()
	return response.StatusCode, nil
}

const rawPost = "POST /v1/networks/net/snapshots HTTP/1.1\r\nHost: localhost\r\n"

func TestALargeBodyIsRefusedHoweverItComes(t *testing.T) {
	t.Parallel()
	const limit = 100_000
	s := start(t, func(c *server.Config) { c.MaxBody = limit })
	padded := func(size int) string { return oneEdge + strings.Repeat(" ", size-len(oneEdge)) }
	s.Post("exact", padded(limit)).Want(201)
	s.Post("exact", gzipped(padded(limit)), "Content-Encoding", "gzip").Want(201)
	s.Post("net", gzipped(padded(limit+1)), "Content-Encoding", "gzip").WantProblem(413, "body_too_large", "100000")
	s.Post("net", gzipped(gzipped(strings.Repeat("a b\n", limit))), "Content-Type", "text/plain").WantProblem(413, "body_too_large")
	s.Post("net", gzipped(gzipped(gzipped("a b\n"))), "Content-Type", "text/plain").WantProblem(400, "damaged_file", "more than twice")
	half := gzipped(strings.Repeat("a b\n", limit/6))
	files, contentType := form("1.txt", half, "2.txt", half)
	s.Do("POST", "/v1/networks/net/import", files, "Content-Type", contentType).WantProblem(413, "body_too_large")
	for name, text := range map[string]string{
		"announced and not sent": rawPost + "Content-Length: 999999999999\r\n\r\n",
		"sent in full":           rawPost + "Content-Length: 20000000\r\n\r\n" + padded(20_000_000),
		"chunked":                rawPost + fmt.Sprintf("Transfer-Encoding: chunked\r\n\r\n%x\r\n%s\r\n0\r\n\r\n", limit+1, padded(limit+1)),
	} {
		if status, err := sendRaw(t, s, text); status != 413 {
			t.Errorf("%s: got %d, %v", name, status, err)
		}
	}
	s.Get("/v1/networks/net").Want(404)
}

func TestCountsPastTheirLimitsAreRefused(t *testing.T) {
	t.Parallel()
	hold, holding := servertest.NewHold(t, "queue")
	s := start(t, holding, func(c *server.Config) { c.MaxNetworks, c.MaxQueued = 2, 2 })
	longest := strings.Repeat("x", graph.MaxIDBytes)
	s.Post("net", `{"edges":[["a","`+longest+`"]]}`).Want(201)
	s.Post("net", `{"edges":[["a","x`+longest+`"]]}`).WantProblem(413, "node_id_too_long", "edges[0][1]")
	s.Post("net", `{"edges":[],"label":"x`+longest+`"}`).WantProblem(413, "invalid_label")
	s.Do("POST", "/v1/networks/net/probabilities", `{"pairs":`+list(100_001, "[%d,0]")+`}`).WantProblem(413, "too_many_pairs", "100000")
	s.Do("PUT", "/v1/networks/net/watch", `{"pairs":`+list(100, `[%d,"a"]`)+`}`).Want(200)
	s.Do("PUT", "/v1/networks/net/watch", `{"pairs":`+list(101, `[%d,"a"]`)+`}`).WantProblem(413, "too_many_pairs", "100")

	hold.Close()
	s.Do("POST", "/v1/networks/queue/import", "source,target,step\na,b,1\na,b,2\na,b,3\n", "Content-Type", "text/csv").WantProblem(413, "too_many_steps")
	s.Post("queue", oneEdge, "Prefer", "respond-async").Want(202)
	s.Post("queue", oneEdge, "Prefer", "respond-async").Want(202)
	full := s.Post("queue", oneEdge)
	full.WantProblem(429, "queue_full")
	expect(t, "Retry-After", full.Header.Get("Retry-After"), "1")
	s.Post("third", oneEdge).WantProblem(413, "too_many_networks")
	s.Do("PUT", "/v1/networks/third", "").WantProblem(413, "too_many_networks")
	hold.Open()
	s.Get("/v1/networks/queue?min_step=2").Want(200)
	s.Post("queue", oneEdge).Want(201)
}

func TestTooManyNodesOrEdgesAreRefused(t *testing.T) {
	t.Parallel()
	if os.Getenv("LINKCAST_TEST_LONG") == "" {
		t.Skip("set LINKCAST_TEST_LONG=1 to send bodies of over 100 MB")
	}
	s := start(t)
	s.Post("net", `{"edges":[],"nodes":`+list(graph.MaxNodes+1, "%d")+`}`).WantProblem(413, "too_many_nodes")
	s.Post("net", `{"edges":[`+strings.Repeat("[1,2],", graph.MaxEdges)+`[1,2]]}`).WantProblem(413, "too_many_edges")
	s.Post("net", oneEdge).Want(201)
}

func TestWhatCannotFitInMemoryIsRefusedBeforeItIsStored(t *testing.T) {
	t.Parallel()
	s := start(t, func(c *server.Config) { c.MemoryBudget = 32 << 20 })
	s.Post("net", `{"edges":[`+strings.Repeat(`["abcdefghijklmnopqrstuvwxyz",2],`, 150_000)+`[1,2]]}`).WantProblem(413, "memory_budget_exceeded", "this request")
	s.Post("net", zstdPacked(strings.Repeat(strings.Repeat("a", 1000)+" b\n", 4000)), "Content-Type", "text/plain").WantProblem(413, "memory_budget_exceeded", "this request")
	s.Post("net", `{"edges":`+list(60_000, `[%d,"h"]`)+`}`).WantProblem(413, "memory_budget_exceeded", "the step")
	s.Get("/v1/networks/net").Want(404)
	s.Post("net", oneEdge).Want(201)
	servertest.Eventually(t, "every lease is released", func() bool {
		return strings.Contains(s.Get("/metrics").Body, `linkcast_memory_used_bytes{holder="leases"} 0`+"\n")
	})
}

func TestAStalledClientIsCutOff(t *testing.T) {
	t.Parallel()
	s := start(t, func(c *server.Config) { c.ClientTimeout = 500 * time.Millisecond })
	if status, err := sendRaw(t, s, rawPost+"Content-Length: 100\r\n\r\na b\n"); status != 408 {
		t.Errorf("half a body: got %d, %v", status, err)
	}
	if status, err := sendRaw(t, s, rawPost); err == nil {
		t.Errorf("half a header: got %d", status)
	}
	s.Get("/v1/networks/net").Want(404)
}

func TestWaitingForAStepIsNotStalling(t *testing.T) {
	t.Parallel()
	const timeout = 500 * time.Millisecond
	s := start(t, func(c *server.Config) { c.ClientTimeout = timeout }, servertest.OnStage(func(_, stage string) {
		if stage == "load" {
			time.Sleep(2 * timeout)
		}
	}))
	s.Post("net", oneEdge).Want(201)
}

func TestABatchOfManyChunksIsAnsweredInOrderWithinASmallBudget(t *testing.T) {
	t.Parallel()
	const pairs = 40_000
	s := start(t, func(c *server.Config) { c.MemoryBudget = 64 << 20 })
	s.Post("net", oneEdge).Want(201)
	path, body := "/v1/networks/net/probabilities", `{"pairs":`+list(pairs, `[%d,"a"]`)+`}`
	var batch struct{ Results []struct{ Source string } }
	plain := servertest.NewClient(t, s.URL) // which does not check each result against the OpenAPI document
	if err := json.Unmarshal([]byte(plain.Do("POST", path, body).Want(200).Body), &batch); err != nil || len(batch.Results) != pairs {
		t.Fatalf("got %d results, and %v", len(batch.Results), err)
	}
	for i, result := range batch.Results {
		expect(t, "source", result.Source, fmt.Sprint(i))
	}
	expect(t, "lines of CSV", strings.Count(plain.Do("POST", path, body, "Accept", "text/csv").Want(200).Body, "\n"), pairs+1)
	s.Do("POST", path+"?model=adaptive", body, "Accept", "text/csv").WantProblem(422, "invalid_model")
	s.Do("POST", path+"?model=adaptive", `{"pairs":[]}`).WantProblem(422, "invalid_model")
}

func TestWaitingForMemoryIsNotStalling(t *testing.T) {
	t.Parallel()
	const timeout = 500 * time.Millisecond
	hold, holding := servertest.NewHold(t, "held")
	s := start(t, holding, func(c *server.Config) { c.ClientTimeout, c.MemoryBudget = timeout, 32<<20 })
	s.Post("net", oneEdge).Want(201)
	hold.Close()
	s.Post("held", oneEdge, "Prefer", "respond-async").Want(202)
	<-hold.Reached
	status := make(chan int)
	go func() {
		body := `{"pairs":[["a","b"]]` + strings.Repeat(" ", 2<<20) + `}`
		got, _ := sendRaw(t, s, fmt.Sprintf("POST /v1/networks/net/probabilities HTTP/1.1\r\nHost: localhost\r\nContent-Length: %d\r\n\r\n%s", len(body), body))
		status <- got
	}()
	time.Sleep(2 * timeout) // while the held step leaves no room for the body
	hold.Open()
	expect(t, "status", <-status, 200)
}
