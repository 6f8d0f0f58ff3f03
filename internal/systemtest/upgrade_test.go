package systemtest

import (
	"fmt"
	"net/http"
	"strconv"
	"strings"
	"syscall"
	"testing"

	"github.com/jackc/pgx/v5"

	"github.com/linkcast/linkcast/internal/servertest"
)

const (
	storedSteps = 8
	earlierStep = 5
	watchList   = `{"pairs": [["n1", "n2"], ["n3", "n9"], ["n5", "n20"]]}`
)

// storedNetwork is a kind of network that a release's users may have.
type storedNetwork struct {
	name, settings string
	edgesOnly      bool
}

var storedNetworks = []storedNetwork{
	{name: "supplied", settings: `{}`},
	{name: "paper", settings: `{"fit": "paper"}`, edgesOnly: true},
	{name: "pinned", settings: `{"parameters": {"omega1": 0.9, "omega2": 0.6, "lambda": 2}, "new_link_temperature": "snapshot"}`},
	{name: "adaptive", settings: `{"model": "adaptive", "keep_nodes": true}`, edgesOnly: true},
}

// snapshots returns the stored steps and one more. The release simulates them, so they never change.
func (n storedNetwork) snapshots(t *testing.T, r release) (forms []form) {
	t.Helper()
	folder := t.TempDir()
	run(t, "", r.program("linkcast"), "simulate", "--out", folder, "--nodes", "80", "--first-nodes", "70",
		"--steps", strconv.Itoa(storedSteps+1), "--omega1", "0.8", "--absence", "0.03", "--noise", "0.1")
	for _, edges := range glob(t, folder, "*.edge") {
		files := map[string]string{"edges": edges}
		if !n.edgesOnly {
			files["embedding"] = strings.TrimSuffix(edges, ".edge") + ".inf_coord"
		}
		forms = append(forms, newForm(t, files))
	}
	if len(forms) != storedSteps+1 {
		t.Fatalf("the release simulated %d steps", len(forms))
	}
	return forms
}

// store sends all steps but the last, which it returns with the forecasts that were served after earlierStep.
func (n storedNetwork) store(t *testing.T, r release, s *server) (next form, earlier answers) {
	t.Helper()
	s.Do(http.MethodPut, networkPath(n.name), n.settings).Want(http.StatusCreated)
	snapshots := n.snapshots(t, r)
	for i, snapshot := range snapshots[:storedSteps] {
		snapshot.post(s, n.name).Want(http.StatusCreated)
		if i+1 == earlierStep {
			earlier = s.ownForecasts(n.name, "")
		}
	}
	s.Do(http.MethodPut, networkPath(n.name)+"/watch", watchList).Want(http.StatusOK)
	return snapshots[storedSteps], earlier
}

// ownForecasts asks a network's own model for each ranking, with further parameters.
func (s *server) ownForecasts(network, parameters string) answers {
	s.tb.Helper()
	all := answers{}
	for _, kind := range []string{"new", "returning", "ending"} {
		path := networkPath(network) + "/top?kind=" + kind
		all[path] = s.Get(path + parameters).Want(http.StatusOK).Body
	}
	return all
}

// forecasts asks a model about every kind of pair. Beyond one step ahead only the
// closed form is asked, since the first release's answers for the adaptive model were wrong.
func (s *server) forecasts(network string, step int, model string) answers {
	s.tb.Helper()
	base, all := networkPath(network), answers{}
	servertest.Eventually(s.tb, fmt.Sprintf("%s is at step %d", network, step), func() bool {
		return s.Get(fmt.Sprintf("%s?min_step=%d", base, step)).Status == http.StatusOK
	})
	for _, path := range []string{"/top?kind=new", "/top?kind=returning", "/top?kind=ending", "/top?kind=new&node=n1"} {
		all[base+path+"&model="+model] = s.Get(base + path + "&model=" + model).Want(http.StatusOK).Body
	}
	pairs := s.links(network, step-2) // some of these have lapsed
	for i := range len(pairs) / 2 {   // most of these have never been linked
		pairs = append(pairs, [2]string{pairs[i][0], pairs[2*i][1]})
	}
	for _, path := range []string{"/probabilities?model=" + model, "/probabilities?model=closed_form&horizon=4"} {
		all[base+path] = s.Do(http.MethodPost, base+path, batch(s.tb, pairs)).Want(http.StatusOK).Body
	}
	return all
}

// everything asks for what is stored of a network, and for its own model's forecasts.
func (s *server) everything(network string, step int) answers {
	s.tb.Helper()
	description := servertest.Decode[struct{ Settings struct{ Model string } }](s.Get(networkPath(network)).Want(http.StatusOK))
	all, newest := s.forecasts(network, step, description.Settings.Model), fmt.Sprint("/snapshots/", step)
	paths := []string{"", "/snapshots", newest + "/edges", newest + "/embedding", "/watch", "/calibration", "/nodes?q=n1"}
	if description.Settings.Model == "closed_form" { // the first release drew that model's curve for every network
		paths = append(paths, "/pair?source=n1&target=n2")
	}
	for _, path := range paths {
		all[networkPath(network)+path] = s.Get(networkPath(network) + path).Want(http.StatusOK).Body
	}
	return all
}

func TestADatabaseWrittenByAReleaseOpensWithItsAnswers(t *testing.T) {
	t.Parallel()
	eachRelease(t, func(t *testing.T, r release) {
		db := servertest.NewBareDatabase(t)
		old := r.startServer(t, "--database-url", db.URL)
		next, earlier, stored, ahead := map[string]form{}, map[string]answers{}, map[string]answers{}, map[string]answers{}
		for _, n := range storedNetworks {
			next[n.name], earlier[n.name] = n.store(t, r, old)
			next[n.name].post(old, n.name).Want(http.StatusCreated)
			ahead[n.name] = old.forecasts(n.name, storedSteps+1, "closed_form")
			old.Do(http.MethodDelete, fmt.Sprint(networkPath(n.name), "/snapshots/", storedSteps+1), "").Want(http.StatusNoContent)
			stored[n.name] = old.everything(n.name, storedSteps)
		}
		const pending = "supplied"
		letGo := keepPending(t, db, pending)
		next[pending].post(old, pending, "Prefer", "respond-async").Want(http.StatusAccepted)
		old.end(syscall.SIGKILL)
		letGo()

		s := startServer(t, "--database-url", db.URL)
		s.forecasts(pending, storedSteps+1, "closed_form").mustKeep(t, ahead[pending], refitTolerance)
		s.Do(http.MethodDelete, fmt.Sprint(networkPath(pending), "/snapshots/", storedSteps+1), "").Want(http.StatusNoContent)
		for _, n := range storedNetworks {
			s.everything(n.name, storedSteps).mustKeep(t, stored[n.name], servedTolerance)
			s.ownForecasts(n.name, fmt.Sprint("&as_of=", earlierStep)).mustKeep(t, earlier[n.name], servedTolerance)
			next[n.name].post(s, n.name).Want(http.StatusCreated)
			own := s.everything(n.name, storedSteps+1)
			if !n.edgesOnly { // the embedder and the adaptive model may improve from one release to the next
				own.mustKeep(t, ahead[n.name], refitTolerance)
			}
		}
	})
}

// keepPending keeps a network's snapshots pending, by taking the advisory lock that a worker needs.
func keepPending(t *testing.T, db *servertest.Database, network string) (letGo func()) {
	t.Helper()
	conn, err := pgx.Connect(t.Context(), db.URL)
	check(t, err)
	_, err = conn.Exec(t.Context(), `SELECT pg_advisory_lock((x'6c63'::bigint << 48) + id) FROM networks WHERE name = $1`, network)
	check(t, err)
	return func() {
		var pending int
		check(t, conn.QueryRow(t.Context(), `SELECT count(*) FROM snapshots WHERE status = 'pending'`).Scan(&pending))
		if pending == 0 {
			t.Fatal("the step was computed although its network was locked")
		}
		check(t, conn.Close(t.Context()))
	}
}

func TestAnExportOfAReleaseImports(t *testing.T) {
	t.Parallel()
	eachRelease(t, func(t *testing.T, r release) {
		old, s := r.startServer(t, "--database-url", servertest.NewBareDatabase(t).URL), startQuickServer(t)
		for _, n := range storedNetworks {
			n.store(t, r, old)
			file := writeFile(t, "export", run(t, "", r.program("linkcast"), "export", "--network", n.name, "--server", old.url()))
			run(t, "", program(t, "linkcast"), "import", file, "--server", s.url())
			s.contents(n.name).mustKeep(t, old.contents(n.name), servedTolerance)
			s.forecasts(n.name, storedSteps, "closed_form").mustKeep(t, old.forecasts(n.name, storedSteps, "closed_form"), refitTolerance)
		}
	})
}

// contents asks for what a user sent to a network: its settings, watch list and snapshots.
func (s *server) contents(network string) answers {
	s.tb.Helper()
	base := networkPath(network)
	type sent struct {
		Settings  map[string]any
		Results   []struct{ Source, Target string }
		Snapshots []struct {
			Label        string
			Nodes, Edges int
		}
	}
	all := answers{}
	for _, path := range []string{base, base + "/snapshots", base + "/watch"} {
		all[path] = encode(s.tb, servertest.Decode[sent](s.Get(path).Want(http.StatusOK)))
	}
	return all
}
