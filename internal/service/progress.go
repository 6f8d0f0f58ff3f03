package service

import (
	"sync"
	"time"

	"github.com/linkcast/linkcast/internal/store"
)

// stageClock times the stages of one step, and keeps its progress. Only the step's own goroutine begins and ends stages.
type stageClock struct {
	observer Observer
	since    time.Time // the start of the current stage

	mu  sync.Mutex
	now store.Progress
}

// newStageClock starts the first stage of the step g.Next.
func newStageClock(observer Observer, network string, g store.Generation) *stageClock {
	start := time.Now()
	return &stageClock{observer: observer, since: start, now: store.Progress{
		Network: network, Generation: g.GenerationID, Snapshot: g.Next, Step: g.Ready.Step + 1, StartedAt: start, Stage: "load",
	}}
}

func (c *stageClock) endStage() {
	p := c.progress()
	c.observer.StageFinished(p.Network, p.Stage, time.Since(c.since))
}

// begin ends the current stage, and starts the named one.
func (c *stageClock) begin(stage string) {
	c.endStage()
	c.since = time.Now()
	c.mu.Lock()
	defer c.mu.Unlock()
	c.now.Stage, c.now.StageDone = stage, nil
}

// advance is a progress.Func for the current stage. It never goes back.
func (c *stageClock) advance(done float64) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if done >= 0 && (c.now.StageDone == nil || done > *c.now.StageDone) {
		c.now.StageDone = new(min(done, 1))
	}
}

func (c *stageClock) progress() store.Progress {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.now
}

// showProgress makes the step's progress known here and, if it lasts, to the other servers, until stop is called.
func (t *step) showProgress() (stop func()) {
	t.network.running.Store(t.clock)
	stopped := make(chan struct{})
	go func() {
		for {
			select {
			case <-stopped:
				return
			case <-time.After(progressInterval):
				_ = t.store.AnnounceProgress(t.life, t.clock.progress()) // the next one may get through
			}
		}
	}()
	return func() {
		t.network.running.Store(nil)
		close(stopped)
	}
}

type heardProgress struct {
	store.Progress
	at time.Time
}

func (s *Service) hearProgress(p store.Progress) {
	if n := s.network(p.Network); n != nil {
		n.heard.Store(&heardProgress{p, time.Now()})
	}
}

// Progress returns that of the step which some server is computing for a network in this state, if there is one.
func (s *Service) Progress(state *State) (p store.Progress, running bool) {
	n := s.network(state.Name)
	if n == nil {
		return p, false
	}
	if clock := n.running.Load(); clock != nil {
		p = clock.progress()
	} else if heard := n.heard.Load(); heard != nil && time.Since(heard.at) < progressLifetime {
		p = heard.Progress
	}
	g := state.Find(p.Generation)
	return p, g != nil && g.Next == p.Snapshot && g.NeedsBytes == 0
}
