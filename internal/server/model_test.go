package server_test

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/linkcast/linkcast/internal/servertest"
)

// The model of a server is a map from names to these.
type modelNetwork struct {
	settings string
	steps    []string
}

var modelSettings = []string{`{}`, `{"fit":"paper"}`, `{"model":"adaptive","keep_nodes":true}`}

// modelRun applies random operations to a server and to its model.
type modelRun struct {
	t         *testing.T
	rng       *rand.Rand
	server    *servertest.Server
	networks  map[string]*modelNetwork
	snapshots []string
	// forecasts remembers those of each history, which however it is reached again must give the same.
	forecasts map[string]string
}

func TestAnyOrderOfOperationsAgreesWithTheModel(t *testing.T) {
	t.Parallel()
	for seed := range uint64(2) {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			t.Parallel()
			m := &modelRun{
				t: t, rng: rand.New(rand.NewPCG(seed, 0)), server: servertest.Start(t),
				networks: map[string]*modelNetwork{}, snapshots: servertest.SmallSeries(seed, 3), forecasts: map[string]string{},
			}
			operations := []func(string){m.create, m.post, m.post, m.post, m.post, m.postAtStep, m.postAtStep, m.takeBack, m.takeBack, m.remove, m.restart}
			for range 70 {
				name := pick(m.rng, "a", "b")
				pick(m.rng, operations...)(name)
				m.compare(name)
			}
			m.compareWithFreshRuns()
		})
	}
}

func pick[T any](rng *rand.Rand, choices ...T) T { return choices[rng.IntN(len(choices))] }

func (m *modelRun) steps(name string) []string {
	if n := m.networks[name]; n != nil {
		return n.steps
	}
	return nil
}

func (m *modelRun) add(name, snapshot string) {
	if m.networks[name] == nil {
		m.networks[name] = &modelNetwork{settings: modelSettings[0]}
	}
	m.networks[name].steps = append(m.steps(name), snapshot)
}

func (m *modelRun) create(name string) {
	settings := pick(m.rng, modelSettings...)
	got := m.server.Do("PUT", "/v1/networks/"+name, settings)
	switch n := m.networks[name]; {
	case n == nil:
		got.Want(201)
		m.networks[name] = &modelNetwork{settings: settings}
	case n.settings == settings || len(n.steps) == 0:
		got.Want(200)
		n.settings = settings
	default:
		got.Want(409)
	}
}

func (m *modelRun) post(name string) {
	snapshot, key := pick(m.rng, m.snapshots...), fmt.Sprint(m.rng.Uint64())
	m.server.Post(name, snapshot, "Idempotency-Key", key).Want(201)
	m.server.Post(name, snapshot, "Idempotency-Key", key).Want(200)
	m.add(name, snapshot)
}

func (m *modelRun) postAtStep(name string) {
	steps := m.steps(name)
	snapshot, step := pick(m.rng, m.snapshots...), 1+m.rng.IntN(len(steps)+2)
	got := m.server.Do("POST", fmt.Sprintf("/v1/networks/%s/snapshots?step=%d", name, step), snapshot)
	switch {
	case step == len(steps)+1:
		got.Want(201)
		m.add(name, snapshot)
	case step <= len(steps) && steps[step-1] == snapshot:
		got.Want(200)
	default:
		got.Want(409)
	}
}

func (m *modelRun) takeBack(name string) {
	last := len(m.steps(name))
	step := max(1, last+pick(m.rng, -1, 0, 0, 0, 1))
	got := m.server.Do("DELETE", fmt.Sprintf("/v1/networks/%s/snapshots/%d", name, step), "")
	switch {
	case step > last:
		got.Want(404)
	case step < last:
		got.Want(409)
	default:
		got.Want(204)
		m.networks[name].steps = m.steps(name)[:last-1]
	}
}

func (m *modelRun) remove(name string) {
	status := 404
	if m.networks[name] != nil {
		status = 204
	}
	m.server.Do("DELETE", "/v1/networks/"+name, "").Want(status)
	delete(m.networks, name)
}

func (m *modelRun) restart(string) { m.server = m.server.Restart() }

func (m *modelRun) compare(name string) {
	n, got := m.networks[name], m.server.Get("/v1/networks/"+name)
	if n == nil {
		got.Want(404)
		return
	}
	same(m.t, "step", fmt.Sprint(servertest.Decode[struct{ Step int }](got.Want(200)).Step), fmt.Sprint(len(n.steps)))
	history, forecasts := strings.Join(slices.Concat([]string{n.settings}, n.steps), "\n"), m.server.AllForecasts(name, 0)
	if known, seen := m.forecasts[history]; seen {
		same(m.t, "forecasts of a history that was reached before", forecasts, known)
	}
	m.forecasts[history] = forecasts
}

// compareWithFreshRuns holds the longest histories to networks that were sent them and nothing else.
func (m *modelRun) compareWithFreshRuns() {
	histories := slices.SortedFunc(maps.Keys(m.forecasts), func(a, b string) int { return len(b) - len(a) })
	for i, history := range histories[:3] {
		name, parts := fmt.Sprint("fresh", i), strings.Split(history, "\n")
		m.server.Do("PUT", "/v1/networks/"+name, parts[0]).Want(201)
		m.server.Load(name, parts[1:]...)
		same(m.t, "forecasts of a fresh run", m.forecasts[history], m.server.AllForecasts(name, 0))
	}
}
