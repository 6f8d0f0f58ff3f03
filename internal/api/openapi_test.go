package api_test

import (
	"bytes"
	"io"
	"net/http"
	"os"
	"regexp"
	"strings"
	"sync"
	"testing"

	"github.com/getkin/kin-openapi/openapi3"
	"github.com/getkin/kin-openapi/openapi3filter"
	"github.com/getkin/kin-openapi/routers"
	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/linkcast/linkcast/internal/api"
	"github.com/linkcast/linkcast/internal/servertest"
)

func TestMain(m *testing.M) { servertest.Main(m) }

// specification is openapi.json made strict: an answer may have no field that it does not list.
var specification = sync.OnceValue(func() *openapi3.T {
	content, err := os.ReadFile("openapi.json")
	if err != nil {
		panic(err)
	}
	doc, err := openapi3.NewLoader().LoadFromData(bytes.ReplaceAll(content, []byte(`"properties":`), []byte(`"additionalProperties": false, "properties":`)))
	if err != nil {
		panic(err)
	}
	return doc
})

// start starts a server, all of whose answers are held to the specification.
func start(t *testing.T, options ...servertest.Option) *servertest.Server {
	t.Helper()
	s := servertest.Start(t, options...)
	s.HTTP.Transport = &checker{Transport: &http.Transport{}, t: t}
	return s
}

type checker struct {
	*http.Transport
	t         *testing.T
	succeeded sync.Map // by operation id
}

func (c *checker) RoundTrip(request *http.Request) (*http.Response, error) {
	response, err := c.Transport.RoundTrip(request)
	route := routeOf(request)
	if err != nil || route == nil {
		return response, err
	}
	body, err := io.ReadAll(response.Body)
	response.Body = io.NopCloser(bytes.NewReader(body))
	input := &openapi3filter.ResponseValidationInput{
		RequestValidationInput: &openapi3filter.RequestValidationInput{Request: request, Route: route},
		Status:                 response.StatusCode, Header: response.Header,
	}
	if err := openapi3filter.ValidateResponse(request.Context(), input.SetBodyBytes(body)); err != nil {
		c.t.Errorf("%s %s breaks the specification: %.600v", request.Method, request.URL.Path, err)
	}
	if response.StatusCode < 300 {
		c.succeeded.Store(route.Operation.OperationID, true)
	}
	return response, err
}

var pathValues = regexp.MustCompile(`^(/v1/networks/)[^/]+(?:(/snapshots/)[^/]+)?`)

func routeOf(request *http.Request) *routers.Route {
	path := pathValues.ReplaceAllString(request.URL.Path, "$1{name}$2{step}")
	path = strings.Replace(path, "{name}{step}", "{name}", 1)
	item := specification().Paths.Value(path)
	if item == nil || item.GetOperation(request.Method) == nil {
		return nil
	}
	return &routers.Route{Spec: specification(), Path: path, PathItem: item, Method: request.Method, Operation: item.GetOperation(request.Method)}
}

func TestSpecificationListsEveryRouteAndParameter(t *testing.T) {
	t.Parallel()
	doc, err := openapi3.NewLoader().LoadFromFile("openapi.json")
	if err != nil {
		t.Fatal(err)
	}
	if err := doc.Validate(t.Context()); err != nil {
		t.Fatal(err)
	}
	specified := map[string][]string{}
	for path, item := range doc.Paths.Map() {
		for method, operation := range item.Operations() {
			var names []string
			for _, parameter := range operation.Parameters {
				if parameter.Value.In == openapi3.ParameterInQuery {
					names = append(names, parameter.Value.Name)
				}
			}
			specified[method+" "+path] = names
		}
	}
	if diff := cmp.Diff(specified, api.RouteParameters(), cmpopts.SortSlices(strings.Compare)); diff != "" {
		t.Errorf("-specified +routed:\n%s", diff)
	}
}

func TestEveryOperationAnswersAsSpecified(t *testing.T) {
	t.Parallel()
	s := start(t)
	const network = "/v1/networks/net"
	s.Do("PUT", network, `{"model":"adaptive"}`).Want(201)
	s.Load("net", servertest.SmallSeries(1, 8)...)
	s.Do("PUT", network+"/watch", `{"pairs":[["n1","n2"],["n1","nobody"]]}`).Want(200)
	s.Do("POST", network+"/probabilities", `{"pairs":[["n1","n2"],["n1","n1"]],"horizon":3}`).Want(200)
	s.Do("POST", "/v1/networks/log/import?window=1h", "a b 1700000000\nb c 1700004000\n", "Content-Type", "text/plain").Want(202)
	for _, list := range []string{
		"", "/snapshots", "/snapshots/8/edges", "/snapshots/8/embedding", "/top", "/top?kind=ending&node=n1", "/nodes?q=1", "/calibration", "/watch",
		"/nodes?sort=quieting&as_of=7", "/outlook", "/outlook?as_of=7", "/snapshots/8/unexpected",
	} {
		list = network + list
		if list == network {
			list = "/v1/networks"
		}
		s.Get(list).Want(200)
		if got := s.Get(list, "Accept", "text/csv").Want(200).Header.Get("Content-Type"); !strings.HasPrefix(got, "text/csv") {
			t.Errorf("%s answers a request for CSV with %s", list, got)
		}
	}
	for _, path := range []string{
		"/healthz", "/readyz", "/metrics", "/openapi.json",
		network, network + "/snapshots/8", network + "/probability?source=n1&target=n2", network + "/pair?source=n1&target=n2", network + "/node?id=n1&as_of=7",
	} {
		s.Get(path).Want(200)
	}
	s.Do("POST", network+"/retry", "").Want(202)
	s.Do("PATCH", network, `{"model":"closed_form"}`).Want(202)
	s.Do("DELETE", network+"/snapshots/8", "").Want(204)
	s.Do("DELETE", network, "").Want(204)
	s.HTTP.Transport.(*checker).wantEveryOperationCalled()
}

func (c *checker) wantEveryOperationCalled() {
	c.t.Helper()
	for _, item := range specification().Paths.Map() {
		for _, operation := range item.Operations() {
			if _, ok := c.succeeded.Load(operation.OperationID); !ok {
				c.t.Errorf("this test does not call %s", operation.OperationID)
			}
		}
	}
}
