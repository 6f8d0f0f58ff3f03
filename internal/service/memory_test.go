package service

import (
	"errors"
	"testing"
	"testing/synctest"

	"github.com/linkcast/linkcast/internal/fault"
	"github.com/linkcast/linkcast/internal/forecast"
)

func kindOf(err error) fault.Kind {
	if refusal, ok := errors.AsType[*fault.Error](err); ok {
		return refusal.Kind
	}
	return 0
}

// crowded has 1000 bytes, of which views take 200 and two idle writers 300 each.
func crowded() *memory {
	m := newMemory(1000)
	for _, name := range []string{"older", "newer"} {
		m.setView(name, 100)
		m.idle = append(m.idle, idleWriter{name, new(forecast.Writer), 300})
		m.use.Writers += 300
	}
	return m
}

func TestIdleWritersGiveWayOldestFirst(t *testing.T) {
	t.Parallel()
	m := crowded()
	first, second := &Lease{memory: m}, &Lease{memory: m}
	if err := first.Grow(400); err != nil || len(m.idle) != 1 || m.idle[0].network != "newer" {
		t.Fatalf("got %v, and kept %v", err, m.idle)
	}
	if err := second.Grow(401); kindOf(err) != fault.Busy || len(m.idle) != 1 {
		t.Errorf("past what is free now: got %v, and kept %v", err, m.idle)
	}
	if err := second.Grow(801); kindOf(err) != fault.TooLarge {
		t.Errorf("past what can be free: got %v", err)
	}
	first.Release()
	m.forget("newer")
	if want := (MemoryUse{Budget: 1000, Views: 100}); m.use != want {
		t.Errorf("got %+v, want %+v", m.use, want)
	}
}

func TestOnlyViewsAndTheCapDecideWhatIsSampled(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		triangle, maxTriangle int64
		exact                 bool
	}{{700, 1000, true}, {701, 1000, false}, {500, 499, false}} {
		grant, err := crowded().grantStep(t.Context(), "newer", forecast.Demand{Kept: 40, Scratch: 60, Triangle: c.triangle}, c.maxTriangle)
		if err != nil || (grant.triangle >= c.triangle) != c.exact {
			t.Errorf("%+v: got %+v, %v", c, grant, err)
		}
	}
	if _, err := crowded().grantStep(t.Context(), "newer", forecast.Demand{Scratch: 801}, 0); kindOf(err) != fault.TooLarge {
		t.Errorf("a step that cannot fit: got %v", err)
	}
}

func TestAStepWaitsForRoomRatherThanSample(t *testing.T) {
	t.Parallel()
	synctest.Test(t, func(t *testing.T) {
		m := crowded()
		own, request := m.idle[1].writer, &Lease{memory: m}
		if err := request.Grow(150); err != nil {
			t.Fatal(err)
		}
		granted := make(chan *stepGrant, 1)
		go func() {
			grant, _ := m.grantStep(t.Context(), "newer", forecast.Demand{Triangle: 700}, 1000)
			granted <- grant
		}()
		if synctest.Wait(); len(granted) > 0 {
			t.Fatal("the step ran beside a request that left it no room")
		}
		request.Release()
		if grant := <-granted; grant.triangle < 700 || grant.writer != own || len(m.idle) != 0 {
			t.Errorf("got %+v, with %v idle", grant, m.idle)
		}
	})
}

func TestAHistoryThatOutgrowsTheBudgetIsRefused(t *testing.T) {
	t.Parallel()
	m := crowded()
	if err := m.growView("newer", 900); err != nil || len(m.idle) != 0 {
		t.Errorf("up to the budget: got %v, with %v idle", err, m.idle)
	}
	if err := m.growView("newer", 901); kindOf(err) != fault.TooLarge {
		t.Errorf("past it: got %v", err)
	}
}
