package budget

import (
	"context"
	"errors"
	"math/rand/v2"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"github.com/linkcast/linkcast/internal/fault"
)

const patience = time.Minute

// cached fills an entry and leaves it idle. The flag says whether it is still there.
func cached(t *testing.T, b *Budget, kind Kind, dependent *Entry, bytes int64) (*Entry, *bool) {
	t.Helper()
	kept := new(true)
	e, l := b.NewEntry(kind, dependent, func() { *kept = false }), b.Lease(t.Context(), patience)
	l.Keep(e, bytes)
	l.Release()
	return e, kept
}

func holding(t *testing.T, l *Lease, bytes int64) *Lease {
	t.Helper()
	if err := l.Grow(bytes); err != nil {
		t.Fatal(err)
	}
	return l
}

// growing starts to grow a lease, and returns once that is done or waits.
func growing(l *Lease, bytes int64) chan error {
	done := make(chan error, 1)
	go func() { done <- l.Grow(bytes) }()
	synctest.Wait()
	return done
}

func TestIdleEntriesAreEvictedLeastRecentlyUsedFirst(t *testing.T) {
	t.Parallel()
	b := New(1000, 1000)
	first, firstKept := cached(t, b, View, nil, 300)
	_, secondKept := cached(t, b, View, nil, 300)
	_, thirdKept := cached(t, b, View, nil, 300)
	reader := b.Lease(t.Context(), patience)
	reader.Pin(first)
	reader.Release()
	holding(t, b.Lease(t.Context(), patience), 400)
	if !*firstKept || *secondKept || !*thirdKept || b.Use().Evictions != 1 {
		t.Errorf("kept %v, %v and %v, with %+v", *firstKept, *secondKept, *thirdKept, b.Use())
	}
}

func TestTheCacheGivesWayAtItsOwnLimitExceptForTheLastUsed(t *testing.T) {
	t.Parallel()
	b := New(1000, 500)
	_, firstKept := cached(t, b, View, nil, 100)
	_, secondKept := cached(t, b, View, nil, 400)
	cached(t, b, Writer, nil, 400)
	if *firstKept || !*secondKept {
		t.Errorf("kept %v and %v, with %+v", *firstKept, *secondKept, b.Use())
	}
}

func TestAWriterGoesWithItsViewAndOnceIdleBeforeAnyView(t *testing.T) {
	t.Parallel()
	synctest.Test(t, func(t *testing.T) {
		b := New(1000, 1000)
		_, viewKept := cached(t, b, View, nil, 400)
		_, writerKept := cached(t, b, Writer, nil, 400)
		time.Sleep(2 * writerGrace)
		holding(t, b.Lease(t.Context(), patience), 500).Release()
		if !*viewKept || *writerKept {
			t.Errorf("kept the view: %v, the writer: %v", *viewKept, *writerKept)
		}
		writer, writerKept := cached(t, b, Writer, nil, 100)
		view, _ := cached(t, b, View, writer, 100)
		view.Evict()
		if *writerKept || b.Use().Free() != 600 {
			t.Errorf("kept the writer: %v, with %+v", *writerKept, b.Use())
		}
	})
}

func TestARetiredEntryCountsUntilItsLastReaderEnds(t *testing.T) {
	t.Parallel()
	b := New(1000, 1000)
	e, kept := cached(t, b, View, nil, 600)
	reader := b.Lease(t.Context(), patience)
	reader.Pin(e)
	e.Retire()
	if !*kept || b.Lease(t.Context(), patience).Try(Need{Bytes: 500}) {
		t.Error("the room of a pinned entry was given away")
	}
	reader.Release()
	if *kept || b.Use().Free() != 1000 {
		t.Errorf("got %+v", b.Use())
	}
}

func TestReadersOfAnEmptyEntryShareOneReservation(t *testing.T) {
	t.Parallel()
	b := New(1000, 1000)
	need := Need{Entry: b.NewEntry(View, nil, func() {}), Reserve: 700, Bytes: 100}
	first, second := b.Lease(t.Context(), patience), b.Lease(t.Context(), patience)
	if !first.Try(need) || !second.Try(need) || b.Use().Free() != 100 {
		t.Errorf("got %+v", b.Use())
	}
	first.Release()
	second.Release()
	if b.Use().Free() != 1000 {
		t.Errorf("a reservation outlived its readers: %+v", b.Use())
	}
}

func TestWhatCannotFitIsRefusedAndWhatDoesNotFitNowWaits(t *testing.T) {
	t.Parallel()
	synctest.Test(t, func(t *testing.T) {
		b := New(1000, 1000)
		l := holding(t, b.Lease(t.Context(), patience), 600)
		if refusal, ok := errors.AsType[*fault.Error](l.Grow(401)); !ok || refusal.Kind != fault.TooLarge {
			t.Errorf("past the limit: got %v", refusal)
		}
		if err := b.Lease(t.Context(), patience).Grow(500); !errors.Is(err, ErrBusy) {
			t.Errorf("past its patience: got %v", err)
		}
		ctx, leave := context.WithCancel(t.Context())
		done := growing(b.Lease(ctx, patience), 500)
		leave()
		if err := <-done; !errors.Is(err, context.Canceled) || b.Use().Waiting != 0 {
			t.Errorf("after its client left: got %v, with %+v", err, b.Use())
		}
	})
}

func TestSmallDemandsDoNotStarveALargeOne(t *testing.T) {
	t.Parallel()
	synctest.Test(t, func(t *testing.T) {
		b := New(1000, 1000)
		request := holding(t, b.Lease(t.Context(), patience), 300)
		large := b.StepLease(t.Context(), patience)
		largeDone, smallDone := growing(large, 900), growing(b.Lease(t.Context(), patience), 200)
		if len(smallDone) > 0 {
			t.Error("the small one went first")
		}
		request.Release()
		if err := <-largeDone; err != nil {
			t.Fatal(err)
		}
		large.Release()
		if err := <-smallDone; err != nil {
			t.Error(err)
		}
	})
}

func TestNobodyQueuesBehindADemandThatWaitsForAStep(t *testing.T) {
	t.Parallel()
	synctest.Test(t, func(t *testing.T) {
		b := New(1000, 1000)
		step := holding(t, b.StepLease(t.Context(), patience), 600)
		large := growing(b.StepLease(t.Context(), patience), 600)
		if small := growing(b.Lease(t.Context(), patience), 100); len(small) == 0 {
			t.Error("a request that fits is waiting for a step")
		}
		step.Release()
		if err := <-large; err != nil {
			t.Error(err)
		}
	})
}

func TestOfLeasesThatWaitForEachOtherTheYoungestGivesUp(t *testing.T) {
	t.Parallel()
	synctest.Test(t, func(t *testing.T) {
		b, start := New(1000, 1000), time.Now()
		older, younger := holding(t, b.Lease(t.Context(), patience), 400), holding(t, b.Lease(t.Context(), patience), 400)
		youngerDone, olderDone := growing(younger, 400), growing(older, 400)
		if err := <-youngerDone; !errors.Is(err, ErrBusy) {
			t.Fatalf("the younger: got %v", err)
		}
		younger.Release()
		if err := <-olderDone; err != nil || time.Since(start) > 0 {
			t.Errorf("the older: got %v after %v", err, time.Since(start))
		}
	})
}

func TestRandomWorkAllFinishesWithinTheLimit(t *testing.T) {
	t.Parallel()
	synctest.Test(t, func(t *testing.T) {
		b := New(1000, 1000)
		var entries []*Entry
		for range 10 {
			entries = append(entries, b.NewEntry(View, nil, func() {}))
		}
		var clients sync.WaitGroup
		for seed := range uint64(16) {
			clients.Go(func() {
				rng := rand.New(rand.NewPCG(seed, 0))
				for range 50 {
					l, e := b.Lease(t.Context(), time.Hour), entries[rng.IntN(len(entries))]
					for l.Acquire(Need{Entry: e, Reserve: 300, Bytes: rng.Int64N(200)}) != nil || l.Grow(rng.Int64N(500)) != nil {
						l.Release()
					}
					l.Keep(e, 300)
					if use := b.Use(); use.Free() < 0 {
						t.Errorf("got %+v", use)
					}
					time.Sleep(time.Duration(rng.IntN(1000)) * time.Millisecond)
					l.Release()
				}
			})
		}
		start := time.Now()
		clients.Wait()
		if use := b.Use(); time.Since(start) >= time.Hour || use.Leases != 0 || b.pinned != 0 || b.running != 0 {
			t.Errorf("after %v: %+v, %d pinned, %d running", time.Since(start), use, b.pinned, b.running)
		}
	})
}
