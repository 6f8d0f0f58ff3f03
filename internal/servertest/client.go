package servertest

import (
	"encoding/json"
	"io"
	"net/http"
	"strings"
	"testing"

	"github.com/linkcast/linkcast/internal/graph"
)

// Client sends requests exactly as they are written, and fails the test if one gets no answer.
type Client struct {
	HTTP *http.Client
	base string
	tb   testing.TB
}

// NewClient returns a client of the server at a URL.
func NewClient(tb testing.TB, url string) Client {
	return Client{HTTP: &http.Client{Transport: &http.Transport{}}, base: url, tb: tb}
}

// Response is an answer, read in full.
type Response struct {
	Status int
	Header http.Header
	Body   string

	Request *http.Request
	tb      testing.TB
}

// Do sends a request with headers given as name, value, name, value. A body
// is sent as JSON unless they say otherwise; an empty value leaves a header out.
func (c Client) Do(method, path, body string, headers ...string) Response {
	c.tb.Helper()
	request, err := http.NewRequestWithContext(c.tb.Context(), method, c.base+path, strings.NewReader(body))
	if err != nil {
		c.tb.Fatal(err)
	}
	if body != "" {
		request.Header.Set("Content-Type", "application/json")
	}
	for i := 0; i < len(headers); i += 2 {
		request.Header.Del(headers[i])
		if headers[i+1] != "" {
			request.Header.Set(headers[i], headers[i+1])
		}
	}
	if host := request.Header.Get("Host"); host != "" {
		request.Host = host
	}
	response, err := c.HTTP.Do(request)
	if err != nil {
		c.tb.Fatal(err)
	}
	defer response.Body.Close()
	content, err := io.ReadAll(response.Body)
	if err != nil {
		c.tb.Fatal(err)
	}
	return Response{Status: response.StatusCode, Header: response.Header, Body: string(content), Request: request, tb: c.tb}
}

// Get is Do for a GET.
func (c Client) Get(path string, headers ...string) Response {
	c.tb.Helper()
	return c.Do(http.MethodGet, path, "", headers...)
}

// Post sends a snapshot, as JSON, to a network.
func (c Client) Post(network, snapshot string, headers ...string) Response {
	c.tb.Helper()
	return c.Do(http.MethodPost, "/v1/networks/"+network+"/snapshots", snapshot, headers...)
}

// Want fails the test unless the answer has the status.
func (r Response) Want(status int) Response {
	r.tb.Helper()
	if r.Status != status {
		r.tb.Fatalf("%s %.200s: got %d %.1000s, want %d", r.Request.Method, r.Request.URL.RequestURI(), r.Status, r.Body, status)
	}
	return r
}

// WantProblem fails the test unless the answer is a problem document with the
// status and code, whose detail has all the given words.
func (r Response) WantProblem(status int, code string, words ...string) {
	r.tb.Helper()
	got := Decode[struct{ Code, Detail string }](r.Want(status))
	if got.Code != code || r.Header.Get("Content-Type") != "application/problem+json" {
		r.tb.Fatalf("got %s as %s, want a problem document with code %s", r.Body, r.Header.Get("Content-Type"), code)
	}
	for _, word := range words {
		if !strings.Contains(got.Detail, word) {
			r.tb.Fatalf("the detail %q does not mention %q", got.Detail, word)
		}
	}
}

// Decode reads an answer's JSON.
func Decode[T any](r Response) (document T) {
	r.tb.Helper()
	if err := json.Unmarshal([]byte(r.Body), &document); err != nil {
		r.tb.Fatalf("%v in %.1000s", err, r.Body)
	}
	return document
}

// SnapshotJSON writes a snapshot as the API takes it, without a step if step is 0.
func SnapshotJSON(s *graph.Snapshot, step int) string {
	edges := make([][2]string, len(s.Edges))
	for i, e := range s.Edges {
		edges[i] = [2]string{s.Nodes[e.U], s.Nodes[e.V]}
	}
	body, err := json.Marshal(struct {
		Step      int              `json:"step,omitempty"`
		Edges     [][2]string      `json:"edges"`
		Nodes     []string         `json:"nodes,omitempty"`
		Embedding *graph.Embedding `json:"embedding,omitempty"`
	}{step, edges, s.Nodes, s.Embedding})
	if err != nil {
		panic(err) // a canonical snapshot has only finite numbers
	}
	return string(body)
}
