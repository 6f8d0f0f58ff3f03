package servertest

import (
	"sync/atomic"
	"testing"
	"time"

	"github.com/linkcast/linkcast/internal/server"
	"github.com/linkcast/linkcast/internal/service"
)

// OnStage calls hook, in the step's own goroutine, as each stage of a step ends;
// the first is "load". A hook may block to hold the step up, or panic to fail it.
func OnStage(hook func(network, stage string)) Option {
	return func(c *server.Config) {
		c.Observe = func(inner service.Observer) service.Observer { return hooked{inner, hook} }
	}
}

type hooked struct {
	service.Observer
	hook func(network, stage string)
}

func (h hooked) StageFinished(network, stage string, took time.Duration) {
	h.hook(network, stage)
	h.Observer.StageFinished(network, stage, took)
}

// Hold makes the steps of one network wait, once it has been closed.
type Hold struct {
	Reached chan struct{} // gets a value when a step starts to wait
	network string
	closed  atomic.Bool
	opened  chan struct{}
	ended   <-chan struct{}
}

// NewHold returns an open hold, and the option that installs it. It opens for good when the test ends.
func NewHold(tb testing.TB, network string) (*Hold, Option) {
	h := &Hold{Reached: make(chan struct{}, 100), network: network, opened: make(chan struct{}), ended: tb.Context().Done()}
	return h, OnStage(h.wait)
}

// Close holds up the steps that start from now on.
func (h *Hold) Close() { h.closed.Store(true) }

// Open lets all steps go on. It may be called once.
func (h *Hold) Open() {
	h.closed.Store(false)
	close(h.opened)
}

func (h *Hold) wait(network, stage string) {
	if network != h.network || stage != "load" || !h.closed.Load() {
		return
	}
	h.Reached <- struct{}{}
	select {
	case <-h.opened:
	case <-h.ended:
	}
}
