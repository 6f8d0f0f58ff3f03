package api_test

import (
	"bytes"
	"compress/gzip"
	"mime/multipart"
	"strings"
	"testing"

	"github.com/klauspost/compress/zstd"
	"golang.org/x/text/encoding/unicode"

	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/graphio"
	"github.com/linkcast/linkcast/internal/servertest"
)

const curlType = "application/x-www-form-urlencoded"

func gzipped(text string) string {
	var packed bytes.Buffer
	w, _ := gzip.NewWriterLevel(&packed, gzip.BestSpeed)
	_, _ = w.Write([]byte(text))
	_ = w.Close()
	return packed.String()
}

func zstdPacked(text string) string { return string(zstd.EncodeTo(nil, []byte(text))) }

// form builds a multipart body of files given as name, content, name, content.
func form(files ...string) (body, contentType string) {
	var buffer bytes.Buffer
	w := multipart.NewWriter(&buffer)
	for i := 0; i < len(files); i += 2 {
		part, _ := w.CreateFormFile(files[i], files[i])
		_, _ = part.Write([]byte(files[i+1]))
	}
	_ = w.Close()
	return buffer.String(), w.FormDataContentType()
}

func TestEveryFormOfASnapshotReadsAlike(t *testing.T) {
	t.Parallel()
	s := start(t)
	const asJSON, asList = `{"edges":[[1,2],["2",3]]}`, "1 2\n2 3\n"
	s.Load("net", asJSON)
	utf16, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(asJSON)
	asForm, formType := form("edges", gzipped(asList))
	for name, c := range map[string]struct{ body, contentType, encoding string }{
		"JSON from curl":        {"\n " + asJSON, curlType, ""},
		"JSON without a type":   {asJSON, "", ""},
		"JSON with a mark":      {"\uFEFF" + asJSON, "application/json; charset=utf-8", ""},
		"JSON in UTF-16":        {utf16, curlType, ""},
		"JSON with nulls":       {`{"step":null,"label":null,"nodes":null,"embedding":null,"edges":[[1,2],[2,3]]}`, "application/json", ""},
		"JSON with escapes":     {`{"edg\u0065s":[["\u0031",2],[2,3]]}`, "application/json", ""},
		"encoded JSON":          {gzipped(asJSON), "application/json", "gzip"},
		"a gzipped JSON file":   {gzipped(asJSON), curlType, ""},
		"a JSON file in zstd":   {zstdPacked(asJSON), curlType, ""},
		"a list":                {asList, curlType, ""},
		"CSV":                   {"source,target\r\n1,2\r\n2,3", "text/csv", ""},
		"a list, gzipped twice": {gzipped(gzipped(asList)), "text/plain", "gzip"},
		"a form":                {asForm, formType, ""},
		"an encoded form":       {gzipped(asForm), formType, "gzip"},
	} {
		// Only the same content is answered 200.
		if got := s.Do("POST", "/v1/networks/net/snapshots?step=1", c.body, "Content-Type", c.contentType, "Content-Encoding", c.encoding); got.Status != 200 {
			t.Errorf("%s: got %d %s", name, got.Status, got.Body)
		}
	}
	s.Post("braces", "{a1} {b2}\n[[c]] {b2}\n", "Content-Type", curlType).Want(201)
	expect(t, "ids in braces", s.Get("/v1/networks/braces/snapshots/1/edges").Body, `{"edges":[["[[c]]","{b2}"],["{a1}","{b2}"]],"nodes":["[[c]]","{a1}","{b2}"]}`+"\n")
}

func TestAFormTakesAMercatorFile(t *testing.T) {
	t.Parallel()
	s := start(t)
	var coordinates strings.Builder
	embedding := &graph.Embedding{Radius: 10, Temperature: 0.5, Nodes: []graph.Point{{ID: "a", R: 4, Theta: 1}, {ID: "b", R: 6, Theta: 2}}}
	if err := graphio.WriteMercator(&coordinates, embedding, 1); err != nil {
		t.Fatal(err)
	}
	body, contentType := form("embedding", coordinates.String(), "edges", "a b\n")
	got := servertest.Decode[report](s.Do("POST", "/v1/networks/net/snapshots?label=W1", body, "Content-Type", contentType).Want(201))
	expect(t, "label and source", []string{got.Label, got.Embedding.Source}, []string{"W1", "supplied"})
}

func TestABadSnapshotIsRefusedByNameAndChangesNothing(t *testing.T) {
	t.Parallel()
	s := start(t)
	placed := func(points string) string {
		return `{"edges":[["a","b"]],"embedding":{"radius":9,"temperature":0.5,"nodes":[` + points + `]}}`
	}
	for _, c := range []struct {
		body        string
		status      int
		code, names string
	}{
		{`{"edges":[["a","b"]`, 400, "invalid_json", "edges"},
		{`{"edges":[["a","b"],]}`, 400, "invalid_json", "edges"},
		{`{"edges":[]}{"edges":[]}`, 400, "invalid_json", "byte 12"},
		{`{"edges":[],"edges":[]}`, 400, "invalid_json", "edges"},
		{"{\"edges\":[[\"a\",\"\xff\"]]}", 400, "invalid_json", "edges[0][1]"},
		{`{"edges":[["a","\ud800"]]}`, 400, "invalid_json", "edges[0][1]"},
		{` `, 400, "invalid_json", "empty"},
		{`"a b"`, 422, "invalid_field", "the body"},
		{`{}`, 422, "missing_field", "edges"},
		{`{"edges":null}`, 422, "missing_field", "edges"},
		{`{"edges":[],"Step":1}`, 422, "unknown_field", "Step"},
		{`{"edges":[["a"]]}`, 422, "invalid_field", "edges[0]"},
		{`{"edges":[["a","b",2]]}`, 422, "invalid_field", "edges[0][2]"},
		{`{"edges":[["a",1.0]]}`, 422, "invalid_field", "edges[0][1]"},
		{`{"edges":[["a",null]]}`, 422, "invalid_field", "edges[0][1]"},
		{`{"edges":[["a","b"],["","b"]]}`, 422, "invalid_node_id", "edges[1][0]"},
		{`{"edges":[],"nodes":[true]}`, 422, "invalid_field", "nodes[0]"},
		{`{"edges":[],"step":0}`, 422, "invalid_step", "step"},
		{`{"edges":[],"step":"1"}`, 422, "invalid_field", "step"},
		{`{"edges":[],"step":99999999999999999999}`, 422, "invalid_step", "step"},
		{`{"edges":[],"step":2}`, 409, "step_gap", "step"},
		{`{"edges":[],"label":"a\u0000"}`, 422, "invalid_label", "label"},
		{`{"edges":[],"embedding":{"radius":9,"temperature":0,"nodes":[]}}`, 422, "invalid_embedding", "embedding.temperature"},
		{`{"edges":[],"embedding":{"temperature":1,"nodes":[]}}`, 422, "missing_field", "embedding.radius"},
		{placed(`{"id":"a","r":NaN,"theta":1}`), 400, "invalid_json", "embedding.nodes[0].r"},
		{placed(`{"id":"a","r":1e999,"theta":1}`), 422, "invalid_field", "embedding.nodes[0].r"},
		{placed(`{"id":"a","r":1e300,"theta":1}`), 422, "invalid_embedding", "embedding.nodes[0].r"},
		{placed(`{"id":"a","r":1,"theta":1},{"id":"b","r":null,"theta":1}`), 422, "missing_field", "embedding.nodes[1].r"},
		{placed(`{"id":"a","r":1,"theta":1},{"id":"b","r":1}`), 422, "missing_field", "embedding.nodes[1].theta"},
		{placed(`{"id":"a","r":1,"theta":1,"kappa":2}`), 422, "unknown_field", "embedding.nodes[0].kappa"},
		{placed(`{"id":"a","r":1,"theta":1},{"id":"a","r":2,"theta":1}`), 422, "invalid_embedding", `"a" twice`},
	} {
		s.Post("net", c.body).WantProblem(c.status, c.code, c.names)
	}
	s.Post("net", "").WantProblem(400, "missing_body")
	s.Post("net", "", "Content-Type", curlType).WantProblem(400, "missing_body")
	s.Post("net", "a bb cc d", "Content-Type", curlType).WantProblem(400, "line_ends_missing", "--data-binary")
	for _, nearly := range []string{`'{edges:[[a,b]]}'`, "// week 1\n" + oneEdge + "\n", "```json\n" + oneEdge + "\n```\n", "week = " + oneEdge + "\n"} {
		s.Post("net", nearly, "Content-Type", curlType).WantProblem(400, "invalid_json")
	}
	s.Post("net", gzipped(`{"edges":[]}`)[:20], "Content-Encoding", "gzip").WantProblem(400, "damaged_file")
	s.Post("net", `{"edges":[]}`, "Content-Encoding", "br").WantProblem(415, "unsupported_encoding")
	s.Do("POST", "/v1/networks/net/snapshots?step=1", `{"edges":[],"step":2}`).WantProblem(422, "invalid_query", "step")
	whole, contentType := form("edges", "a b\nb c\n")
	for _, cut := range []int{5, 60, 75} {
		s.Post("net", whole[:len(whole)-cut], "Content-Type", contentType).WantProblem(400, "invalid_multipart")
	}
	misnamed, contentType := form("file", "a b\n")
	s.Post("net", misnamed, "Content-Type", contentType).WantProblem(422, "unknown_field", `"file"`)
	expect(t, "networks", s.Get("/v1/networks").Body, `{"networks":[]}`+"\n")
}

func TestABadQueryIsRefusedByName(t *testing.T) {
	t.Parallel()
	s := start(t)
	s.Load("net", `{"edges":[["a","b"]]}`)
	for _, c := range []struct {
		request, body string
		status        int
		code, names   string
	}{
		{"GET net/probability?source=a", "", 400, "missing_parameter", "target"},
		{"GET net/probability?source=a&target=b&horizen=2", "", 400, "unknown_parameter", "horizen"},
		{"GET net/probability?source=a&target=b&target=c", "", 400, "invalid_query", "target"},
		{"GET net/probability?source=a;b&target=b", "", 400, "invalid_query", "encode"},
		{"GET net/probability?source=a&target=b&horizon=x", "", 400, "invalid_horizon", "horizon"},
		{"GET net/probability?source=a&target=b&horizon=0", "", 422, "invalid_horizon", "104"},
		{"GET net/probability?source=a&target=b&model=adaptive", "", 422, "invalid_model", "model"},
		{"GET net/probability?source=a&target=a", "", 422, "same_node", "source"},
		{"GET net/probability?source=a&target=c", "", 404, "unknown_node", "target"},
		{"GET other/probability?source=a&target=b", "", 404, "unknown_network", "other"},
		{"GET a%00b/snapshots", "", 404, "unknown_network", "network"},
		{"GET other/snapshots", "", 404, "unknown_network", "other"},
		{"GET net/snapshots/2", "", 404, "unknown_step", "step 2"},
		{"GET net/snapshots/x", "", 400, "invalid_step", "step"},
		{"GET net/top?limit=1001", "", 422, "invalid_limit", "1000"},
		{"GET net/calibration?from_step=3&to_step=2", "", 422, "invalid_from_step", "to_step"},
		{"GET net/nothing", "", 404, "unknown_route", "nothing"},
		{"POST net", "", 405, "method_not_allowed", "GET, PUT, PATCH, DELETE"},
		{"POST net/probabilities", `{"pairs":[["a","b"]],"horizon":105}`, 422, "invalid_horizon", "104"},
		{"PUT a%20b", "{}", 422, "invalid_network_name", "letters"},
		{"PUT new", `{"ewma_beta":0}`, 422, "invalid_setting", "ewma_beta"},
		{"PUT new", `{"keep_nodes":"yes"}`, 422, "invalid_field", "keep_nodes"},
		{"PUT new", `{"parameters":{"omega1":0.5}}`, 422, "invalid_setting", "omega2"},
		{"PUT net/watch", `{"pairs":[["a","a"]]}`, 422, "same_node", "pairs[0]"},
	} {
		method, path, _ := strings.Cut(c.request, " ")
		s.Do(method, "/v1/networks/"+path, c.body).WantProblem(c.status, c.code, c.names)
	}
}

func TestAnImportSaysHowEachFileWasCompressed(t *testing.T) {
	t.Parallel()
	s := start(t)
	compression := func(body, contentType string) (formats []string) {
		answer := s.Do("POST", "/v1/networks/net/import?dry_run=true", body, "Content-Type", contentType).Want(200)
		for _, file := range servertest.Decode[struct{ Reading graphio.Reading }](answer).Reading.Files {
			formats = append(formats, file.Compression)
		}
		return formats
	}
	expect(t, "one file", compression(gzipped("a b\n"), curlType), []string{"gzip"})
	expect(t, "a form", compression(form("3.zst", zstdPacked("a b\n"), "1.gz", gzipped("a b\n"), "2.txt", "BZh1 b\n")), []string{"gzip", "", "zstd"})
}

func TestAnImportIsWholeAndCanBeRepeated(t *testing.T) {
	t.Parallel()
	s := start(t)
	type answer struct {
		Steps []report
		Added int
	}
	send := func(query, log string) servertest.Response {
		return s.Do("POST", "/v1/networks/log/import?window=1d"+query, log, "Content-Type", "text/csv")
	}
	const log = "from,to,when\na,b,2024-01-01\nb,c,2024-01-01\na,c,2024-01-03\n"
	dry := servertest.Decode[answer](send("&dry_run=true", log).Want(200))
	expect(t, "edges by step", []int{dry.Steps[0].Edges, dry.Steps[1].Edges, dry.Steps[2].Edges}, []int{2, 0, 1})
	if got := send("", log+"a,d,someday\n"); got.Status/100 != 4 || !strings.Contains(got.Body, "line 5") {
		t.Errorf("a bad line: got %d %s", got.Status, got.Body)
	}
	s.Get("/v1/networks/log").WantProblem(404, "unknown_network")

	expect(t, "added", servertest.Decode[answer](send("", log).Want(202)).Added, 3)
	s.Get("/v1/networks/log?min_step=3").Want(200)
	expect(t, "added by a repeat", servertest.Decode[answer](send("", log).Want(200)).Added, 0)
	send("", log+"x,y,2024-01-02\nx,y,2024-01-04\n").WantProblem(409, "step_conflict", "step 2")
	expect(t, "added by a longer log", servertest.Decode[answer](send("", log+"a,d,2024-01-04\n").Want(202)).Added, 1)

	files, contentType := form("week10.txt", "c d\n", "week9.txt", "a b\n")
	weeks := servertest.Decode[answer](s.Do("POST", "/v1/networks/weeks/import", files, "Content-Type", contentType).Want(202))
	expect(t, "week 9 is first", strings.HasPrefix(weeks.Steps[0].Label, "week9"), true)
	none, contentType := form()
	expect(t, "a form without files is refused", s.Do("POST", "/v1/networks/none/import", none, "Content-Type", contentType).Status/100, 4)
	expect(t, "an empty log is refused", send("", "").Status/100, 4)
}
