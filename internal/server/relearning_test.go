package server_test

import (
	"fmt"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/linkcast/linkcast/client"
	"github.com/linkcast/linkcast/internal/servertest"
)

// importedWith returns everything that a network answers when it has had some settings from the start.
func importedWith(t *testing.T, settings string, snapshots ...string) string {
	t.Helper()
	s := servertest.Start(t)
	defer s.Stop()
	s.Do("PUT", netPath, settings).Want(201)
	s.Load("net", snapshots...)
	return answers(s)
}

// answers returns a network's forecasts, calibration and scores.
func answers(s *servertest.Server) string {
	calibration := s.Get(netPath+"/calibration", "Accept", "text/csv").Want(200).Body
	return s.AllForecasts("net", 0) + calibration + s.Get(netPath+"/snapshots", "Accept", "text/csv").Want(200).Body
}

func describe(s *servertest.Server) client.Network {
	return servertest.Decode[client.Network](s.Get(netPath).Want(200))
}

func awaitSettled(t *testing.T, s *servertest.Server) {
	t.Helper()
	servertest.Eventually(t, "nothing is pending", func() bool {
		d := describe(s)
		return d.Relearning == nil && d.PendingSteps == 0
	})
}

func awaitMetric(t *testing.T, s *servertest.Server, line string) {
	t.Helper()
	servertest.Eventually(t, "the metrics have "+line, func() bool { return strings.Contains(s.Get("/metrics").Body, "\nlinkcast_"+line+"\n") })
}

func TestChangedSettingsGiveWhatAnImportWithThemGives(t *testing.T) {
	t.Parallel()
	series := servertest.SmallSeries(1, 5)
	for _, settings := range []string{adaptive, `{"keep_nodes":true,"ewma_beta":0.5}`} {
		database := servertest.NewDatabase(t)
		s, replica := database.Start(), database.Start(readOnly)
		s.Load("net", series[:4]...)
		s.Do("PATCH", netPath, settings).Want(202)
		awaitSettled(t, s)
		s.Load("net", series[4])
		awaitSettled(t, replica)
		want := importedWith(t, settings, series...)
		same(t, "answers", answers(s), want)
		same(t, "a replica's answers", answers(replica), want)
		same(t, "answers after a restart", answers(s.Restart()), want)
	}
}

// stepGate lets a test hand out steps one at a time.
type stepGate struct {
	closed  atomic.Bool
	reached chan struct{}
	pass    chan struct{}
}

func newStepGate(t *testing.T) (*stepGate, servertest.Option) {
	g := &stepGate{reached: make(chan struct{}, 100), pass: make(chan struct{})}
	return g, servertest.OnStage(func(_, stage string) {
		if stage != "load" || !g.closed.Load() {
			return
		}
		g.reached <- struct{}{}
		select {
		case <-g.pass:
		case <-t.Context().Done():
		}
	})
}

// let lets so many steps pass, and returns when the next one waits.
func (g *stepGate) let(steps int) {
	for range steps {
		<-g.reached
		g.pass <- struct{}{}
	}
	<-g.reached
}

func (g *stepGate) open() {
	g.closed.Store(false)
	close(g.pass)
}

func TestASwitchOutlastsATakeBackANewSnapshotAndARestart(t *testing.T) {
	t.Parallel()
	gate, gated := newStepGate(t)
	s, series := servertest.Start(t, gated), servertest.SmallSeries(2, 7)
	s.Load("net", series[:6]...)
	before := answers(s)
	gate.closed.Store(true)
	s.Do("PATCH", netPath, adaptive).Want(202)
	gate.let(4)
	same(t, "answers during the switch", answers(s), before)
	awaitMetric(t, s, `network_relearning_steps_left{network="net"} 2`)

	s.Do("DELETE", netPath+"/snapshots/4?and_later=true", "").Want(204)
	same(t, "answers after the take-back", answers(s), importedWith(t, "", series[:3]...))
	s.Post("net", series[6], async...).Want(202)
	go gate.open()
	s = s.Restart()
	awaitSettled(t, s)
	same(t, "answers", answers(s), importedWith(t, adaptive, append(series[:3:3], series[6])...))
}

func TestASnapshotDuringALongSwitchIsComputedFirst(t *testing.T) {
	t.Parallel()
	gate, gated := newStepGate(t)
	s, series := servertest.Start(t, gated), servertest.SmallSeries(3, 5)
	s.Load("net", series[:4]...)
	gate.closed.Store(true)
	s.Do("PATCH", netPath, adaptive).Want(202)
	gate.let(0)
	s.Post("net", series[4], async...).Want(202)
	gate.pass <- struct{}{}
	gate.let(1)
	same(t, "answers under the old settings", answers(s), importedWith(t, "", series...))

	s.Do("PATCH", netPath, `{"model":"closed_form"}`).Want(202)
	if d := describe(s); d.Relearning != nil {
		t.Errorf("asking for the served settings left %+v", d.Relearning)
	}
	gate.open()
}

func TestAFailedStepOrSwitchCanBeRetried(t *testing.T) {
	t.Parallel()
	var broken atomic.Bool
	s := servertest.Start(t, servertest.OnStage(func(_, stage string) {
		if stage == "score" && broken.Load() {
			panic("the score blew up")
		}
	}))
	series := servertest.SmallSeries(4, 3)
	s.Load("net", series[:2]...)
	broken.Store(true)
	s.Post("net", series[2]).WantProblem(422, "step_failed")
	broken.Store(false)
	s.Do("POST", netPath+"/retry", "").Want(202)
	awaitStep(t, s, "net", 3)
	before := answers(s)
	same(t, "answers after the retry", before, importedWith(t, "", series...))

	broken.Store(true)
	s.Do("PATCH", netPath, adaptive).Want(202)
	awaitMetric(t, s, `network_relearning_failed{network="net"} 1`)
	same(t, "answers beside the failed switch", answers(s), before)
	broken.Store(false)
	s.Do("POST", netPath+"/retry", "").Want(202)
	awaitSettled(t, s)
	same(t, "answers after the switch", answers(s), importedWith(t, adaptive, series...))
}

func TestAStaleModelIsServedUntilItsNextStepAndThenRelearned(t *testing.T) {
	t.Parallel()
	gate, gated := newStepGate(t)
	s, series := servertest.Start(t, gated), servertest.SmallSeries(5, 5)
	s.Load("net", series[:4]...)
	s.Stop()
	s.Database.Exec(`UPDATE networks SET settings = replace(settings::text, 'closed_form', 'adaptive')::json`) // so that no step holds its state
	s = s.Restart()
	before := s.AllForecasts("net", 0)
	gate.closed.Store(true)
	s.Post("net", series[4], async...).Want(202)
	gate.let(4)
	same(t, "forecasts while the new step is computed", s.AllForecasts("net", 0), before)
	gate.open()
	awaitStep(t, s, "net", 5)
	same(t, "answers", answers(s), importedWith(t, adaptive, series...))
}

func TestANodeThatChangesSidesIsRefusedBeforeItIsStored(t *testing.T) {
	t.Parallel()
	s := servertest.Start(t)
	s.Do("PUT", netPath, `{"bipartite":true}`).Want(201)
	s.Load("net", `{"edges":[["ann","film"]]}`)
	s.Post("net", `{"edges":[["bob","ann"]]}`).WantProblem(422, "node_on_both_sides", "ann")
	s.Do("PATCH", netPath, `{"bipartite":false}`).WantProblem(409, "settings_conflict")
	same(t, "stored steps", fmt.Sprint(describe(s).LastStep), "1")
}
