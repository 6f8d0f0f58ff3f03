package server_test

import (
	"bytes"
	"compress/gzip"
	"encoding/json"
	"flag"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/server"
	"github.com/linkcast/linkcast/internal/servertest"
	"github.com/linkcast/linkcast/internal/simulate"
	"github.com/linkcast/linkcast/internal/store/cluster"
)

var record = flag.String("record", "", "store this release's database in testdata/releases under the given name")

// release is a database as one release left it, and what that release answered from it.
type release struct {
	SQL     string            `json:"sql"`
	Answers map[string]string `json:"answers"` // by path
}

func TestTheDatabaseOfEveryReleaseOpensWithItsAnswers(t *testing.T) {
	t.Parallel()
	if *record != "" {
		recordRelease(t, filepath.Join("testdata", "releases", *record+".json.gz"))
	}
	files, _ := filepath.Glob("testdata/releases/*.json.gz")
	if len(files) == 0 {
		t.Fatal("there is no stored database")
	}
	for _, file := range files {
		t.Run(filepath.Base(file), func(t *testing.T) {
			t.Parallel()
			stored, database := readRelease(t, file), servertest.NewBareDatabase(t)
			database.Exec(stored.SQL)
			s := database.Start()
			for path, want := range stored.Answers {
				var then any
				check(t, json.Unmarshal([]byte(want), &then))
				holds(t, path, servertest.Decode[any](s.Get(path).Want(200)), then)
			}
			awaitStep(t, s, "pending", 1)
			for _, name := range []string{"supplied", "computed", "adaptive", "sampled"} {
				s.Load(name, servertest.SmallSeries(9, 1)...)
				s.Do("DELETE", "/v1/networks/"+name+"/snapshots/5?and_later=true", "").Want(204)
			}
			s.Do("POST", "/v1/networks/odd/snapshots?step=1", oddSnapshot, "Idempotency-Key", "key").Want(200)
		})
	}
}

// holds checks that an answer has all that an earlier release's had. It may have
// more fields, and numbers may differ as they do between processors.
func holds(t *testing.T, place string, now, then any) {
	t.Helper()
	switch then := then.(type) {
	case map[string]any:
		object, _ := now.(map[string]any)
		for name, value := range then {
			if name != "reasons" { // which are for people, and which any release may put better
				holds(t, place+"."+name, object[name], value)
			}
		}
	case []any:
		list, _ := now.([]any)
		same(t, "length of "+place, fmt.Sprint(len(list)), fmt.Sprint(len(then)))
		for i, value := range then {
			holds(t, fmt.Sprintf("%s[%d]", place, i), list[i], value)
		}
	case float64:
		if number, ok := now.(float64); !ok || math.Abs(number-then) > 1e-9+1e-4*math.Abs(then) {
			t.Fatalf("%s is %v, and was %v", place, now, then)
		}
	default:
		same(t, place, fmt.Sprint(now), fmt.Sprint(then))
	}
}

const oddSnapshot = `{"label":"é","edges":[["\u0000",7],[7,7]],"embedding":{"radius":9,"temperature":0.5,"nodes":[{"id":7,"r":3,"theta":1},{"id":"ghost","r":1,"theta":0}]}}`

// recordRelease stores a network of each kind, a failed step and a pending one.
func recordRelease(t *testing.T, file string) {
	database := servertest.NewDatabase(t)
	s := database.Start(servertest.OnStage(func(network, _ string) {
		if network == "failed" {
			panic("on purpose")
		}
	}))
	die := claim(t, database)
	s.Post("pending", oneEdge, async...).Want(202)
	s.Post("failed", oneEdge).Want(422)
	s.Post("odd", oddSnapshot, "Idempotency-Key", "key").Want(201)
	s.Do("PUT", "/v1/networks/computed", `{"fit":"paper"}`).Want(201)
	s.Do("PUT", "/v1/networks/adaptive", `{"model":"adaptive","keep_nodes":true}`).Want(201)
	s.Load("supplied", servertest.SmallSeries(1, 5)...)
	s.Load("adaptive", servertest.SmallSeries(2, 6)...)
	for snapshot := range simulate.Series(simulate.Config{Nodes: servertest.SmallNodes, Steps: 5, EdgesOnly: true}) {
		s.Load("computed", servertest.SnapshotJSON(snapshot, 0))
	}
	s.Stop()
	s = database.Start(func(c *server.Config) { c.MaxTriangle = 0 })
	s.Load("sampled", servertest.SmallSeries(3, 5)...)

	s.Stop()
	s = database.Start()
	paths := recordKinds(s)
	paths = append(paths, "failed", "failed/snapshots", "odd/snapshots/1/edges", "odd/snapshots/1/embedding?supplied=true")
	for _, name := range []string{"supplied", "computed", "adaptive", "sampled"} {
		s.Do("PUT", "/v1/networks/"+name+"/watch", `{"pairs":[["n1","n2"],["n3","n9"],["n5","n20"]]}`).Want(200)
		for _, path := range []string{"", "/snapshots", "/snapshots/5/edges", "/snapshots/5/embedding", "/watch", "/top?limit=3", "/top?kind=ending&limit=3", "/calibration"} {
			paths = append(paths, name+path)
		}
	}
	stored := release{Answers: map[string]string{}, SQL: dump(t, database)}
	for _, path := range paths {
		stored.Answers["/v1/networks/"+path] = s.Get("/v1/networks/" + path).Want(200).Body
	}
	die()
	writeRelease(t, file, stored)
}

// recordKinds adds two dated networks: one with directions and weights, and a two-sided one
// that has a checkpoint. It returns the paths to ask.
func recordKinds(s *servertest.Server) (paths []string) {
	for name, c := range map[string]struct {
		settings string
		series   simulate.Config
	}{
		"flows": {`{"model":"adaptive","directed":true,"weighted":true}`, simulate.Config{Nodes: 15, Steps: 5, Kind: graph.Kind{Directed: true, Weighted: true}}},
		"sides": {`{"bipartite":true}`, simulate.Config{Nodes: 20, Steps: 17, Kind: graph.Kind{Bipartite: true}}},
	} {
		s.Do("PUT", "/v1/networks/"+name, c.settings).Want(201)
		day := 0
		for snapshot := range simulate.Series(c.series) {
			var edges []string
			for arc := range snapshot.Arcs() {
				edge := fmt.Sprintf("%q,%q", snapshot.Nodes[arc.Source], snapshot.Nodes[arc.Target])
				if snapshot.Kind.Weighted {
					edge += fmt.Sprint(",", arc.Weight)
				}
				edges = append(edges, "["+edge+"]")
			}
			day++
			s.Load(name, fmt.Sprintf(`{"start":"2026-01-%02dT00:00:00Z","end":"2026-01-%02dT00:00:00Z","edges":[%s]}`, day, day+1, strings.Join(edges, ",")))
		}
		for _, path := range []string{"", "/snapshots", "/snapshots/2/edges", "/top?limit=3", "/top?kind=ending&limit=3"} {
			paths = append(paths, name+path)
		}
	}
	return paths
}

// sessionLines are the lines of a dump that only psql, or only some versions of Postgres, understand.
var sessionLines = regexp.MustCompile(`(?m)^(\\|--|SET transaction_timeout).*\n`)

// clientID is what River calls a server: the machine's name, and the time of its start.
var clientID = regexp.MustCompile(`[\w-]+(_\d{4}_\d\d_\d\dT\d\d_\d\d_\d\d_\d+)`)

func dump(t *testing.T, database *servertest.Database) string {
	binaries, err := cluster.Binaries(t.Context())
	check(t, err)
	sql, err := exec.Command(filepath.Join(binaries, "pg_dump"), "--no-owner", "--no-privileges", "--inserts", database.URL).Output()
	check(t, err)
	return clientID.ReplaceAllString(sessionLines.ReplaceAllString(string(sql), ""), "server$1")
}

func writeRelease(t *testing.T, file string, stored release) {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	check(t, json.NewEncoder(w).Encode(stored))
	check(t, w.Close())
	check(t, os.WriteFile(file, packed.Bytes(), 0o644))
}

func readRelease(t *testing.T, file string) (stored release) {
	packed, err := os.ReadFile(file)
	check(t, err)
	r, err := gzip.NewReader(bytes.NewReader(packed))
	check(t, err)
	check(t, json.NewDecoder(r).Decode(&stored))
	return stored
}
