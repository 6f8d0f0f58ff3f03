package budget

import (
	"context"
	"slices"
	"time"
)

// Lease is the share of the budget that one piece of work holds. It is not safe for concurrent use.
type Lease struct {
	budget   *Budget
	ctx      context.Context
	patience time.Duration
	step     bool
	scrape   bool

	age     uint64 // lower is older; kept over Release, so that a retry keeps its turn
	bytes   int64
	entries []*Entry // pinned
}

// Lease returns an empty lease for a request. It waits for room until ctx ends,
// and at most patience at a time.
func (b *Budget) Lease(ctx context.Context, patience time.Duration) *Lease {
	return &Lease{budget: b, ctx: ctx, patience: patience}
}

// StepLease is Lease for work that may run for minutes. Those who wait for its
// memory do not hold up others meanwhile.
func (b *Budget) StepLease(ctx context.Context, patience time.Duration) *Lease {
	return &Lease{budget: b, ctx: ctx, patience: patience, step: true}
}

// Need is what a lease asks for in one go.
type Need struct {
	Entry   *Entry // to pin, if not nil
	Reserve int64  // room for the entry's value, should it be empty; shared by all who pin it
	Bytes   int64  // for the work itself
}

// Grow is Acquire for bytes alone.
func (l *Lease) Grow(bytes int64) error { return l.Acquire(Need{Bytes: bytes}) }

// GrowForScrape is Grow on an empty lease whose holder reports the budget's use. Its
// bytes are listed apart, or an idle server would never be seen without leases.
func (l *Lease) GrowForScrape(bytes int64) error {
	l.scrape = true
	return l.Grow(bytes)
}

// Acquire adds a need to the lease, once there is room. It fails as TooLarge if
// there never could be. It fails with ErrBusy when its patience is over, or at once
// if all holders wait for each other and this is the youngest; then Release and try again.
func (l *Lease) Acquire(need Need) error {
	b, d := l.budget, &demand{Need: need, lease: l}
	b.mu.Lock()
	if err := b.Admit("this request", d.total()); err != nil {
		b.mu.Unlock()
		return err
	}
	if d.cost() == 0 || len(b.waiting) == 0 && b.fits(d) {
		b.grant(d)
		b.mu.Unlock()
		return nil
	}
	b.enqueue(d)
	b.mu.Unlock()

	timeout := time.NewTimer(l.patience)
	defer timeout.Stop()
	select {
	case err := <-d.answer:
		return err
	case <-l.ctx.Done():
		return b.withdraw(d, l.ctx.Err())
	case <-timeout.C:
		return b.withdraw(d, ErrBusy)
	}
}

// Try is Acquire for a caller that must not wait. It goes before those who do.
func (l *Lease) Try(need Need) bool {
	b, d := l.budget, &demand{Need: need, lease: l}
	b.mu.Lock()
	defer b.mu.Unlock()
	if !b.fits(d) {
		return false
	}
	b.grant(d)
	return true
}

// Pin pins an entry if it is filled, and returns its size. That takes no more room, so it never waits.
func (l *Lease) Pin(e *Entry) (bytes int64, filled bool) {
	l.budget.mu.Lock()
	defer l.budget.mu.Unlock()
	if !e.filled {
		return 0, false
	}
	l.budget.grant(&demand{Need: Need{Entry: e}, lease: l})
	return e.bytes, true
}

// Unpin ends the lease's hold on one entry, and keeps the rest.
func (l *Lease) Unpin(e *Entry) {
	l.change(func() {
		if i := slices.Index(l.entries, e); i >= 0 {
			l.entries = slices.Delete(l.entries, i, i+1)
			e.unpin()
		}
	})
}

// Shrink gives back up to so many bytes.
func (l *Lease) Shrink(bytes int64) {
	l.change(func() { l.add(-min(bytes, l.bytes)) })
}

// Keep pins an entry, and records the size of the value that it now has. It cannot
// fail, since the value exists: what it has grown by is taken from the lease's bytes.
func (l *Lease) Keep(e *Entry, bytes int64) {
	l.change(func() {
		l.add(-min(max(bytes-e.bytes, 0), l.bytes))
		l.pin(e)
		e.filled = true
		e.resize(bytes)
		l.budget.evictToLimit()
	})
}

// Bytes is what the lease holds for its work, without its entries.
func (l *Lease) Bytes() int64 { return l.bytes }

// Release empties the lease, which may then be used again.
func (l *Lease) Release() {
	if !l.holds() {
		return
	}
	l.change(func() {
		l.add(-l.bytes)
		for _, e := range slices.Backward(l.entries) { // a dependent goes before its entry
			e.unpin()
		}
		l.entries = nil
		l.budget.evictToLimit()
	})
}

// change runs edit under the lock, and lets those who wait have any room that it made.
func (l *Lease) change(edit func()) {
	b := l.budget
	b.mu.Lock()
	defer b.mu.Unlock()
	b.suspend(l)
	edit()
	b.resume(l)
	b.dispatch()
}

func (l *Lease) holds() bool { return l.bytes > 0 || len(l.entries) > 0 }

func (l *Lease) add(bytes int64) {
	l.bytes += bytes
	l.budget.leased += bytes
	if l.scrape {
		l.budget.scraping += bytes
	}
}

func (l *Lease) pin(e *Entry) {
	if !slices.Contains(l.entries, e) {
		l.entries = append(l.entries, e)
		e.pin()
	}
}

// held is the lease's bytes and those of its entries.
func (l *Lease) held() int64 {
	bytes := l.bytes
	for _, e := range l.entries {
		bytes += e.bytes
	}
	return bytes
}
