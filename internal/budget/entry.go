package budget

import (
	"container/list"
	"time"
)

// Kind says what an entry holds.
type Kind int

// The kinds of entry.
const (
	View   Kind = iota // what a network's forecasts are served from
	Writer             // what speeds up its next step
	kinds
)

// writerGrace is how long an idle writer ranks with the views by its last use.
// That spans the pauses of an import; later it goes before any view.
const writerGrace = 10 * time.Second

// Entry accounts for one cached value. It starts empty, and may be filled again after an eviction.
type Entry struct {
	budget    *Budget
	kind      Kind
	evict     func()
	dependent *Entry

	bytes     int64 // of the value or, while the entry is empty, reserved for it
	filled    bool
	retired   bool
	pins      int
	idleSince time.Time
	place     *list.Element // in budget.idle
}

// NewEntry returns an empty entry. Its evict must let go of the value; it is
// called with the budget locked, and never while the entry is pinned. Evicting the
// entry also evicts dependent, if that is not nil, which is pinned only along with it.
func (b *Budget) NewEntry(kind Kind, dependent *Entry, evict func()) *Entry {
	return &Entry{budget: b, kind: kind, dependent: dependent, evict: evict}
}

// Evict empties the entry if it is not pinned.
func (e *Entry) Evict() {
	e.budget.mu.Lock()
	defer e.budget.mu.Unlock()
	e.empty()
}

// Retire empties the entry as soon as it is not pinned, now and whenever it is filled again.
func (e *Entry) Retire() {
	e.budget.mu.Lock()
	defer e.budget.mu.Unlock()
	e.retired = true
	e.empty()
}

func (e *Entry) resize(bytes int64) {
	e.budget.cached[e.kind] += bytes - e.bytes
	if e.pins > 0 {
		e.budget.pinned += bytes - e.bytes
	}
	e.bytes = bytes
}

func (e *Entry) pin() {
	if e.pins == 0 {
		e.leaveIdle()
		e.budget.pinned += e.bytes
	}
	e.pins++
}

func (e *Entry) unpin() {
	e.pins--
	if e.pins > 0 {
		return
	}
	e.budget.pinned -= e.bytes
	if e.retired || !e.filled {
		e.empty()
		return
	}
	e.place = e.budget.idle.PushBack(e)
	if e.kind == Writer {
		e.idleSince = time.Now()
	}
}

func (e *Entry) leaveIdle() {
	if e.place != nil {
		e.budget.idle.Remove(e.place)
		e.place = nil
	}
}

func (e *Entry) empty() {
	if e.pins > 0 {
		return
	}
	e.leaveIdle()
	e.resize(0)
	e.filled = false
	e.evict()
	if e.dependent != nil {
		e.dependent.empty()
	}
}

// overfull reports whether an idle entry must go. The last two to be used, as of a
// network that is alone on its server, may stay up to the limit itself.
func (b *Budget) overfull() bool {
	total := b.leased + b.cached[View] + b.cached[Writer]
	return total > b.limit && b.idle.Len() > 0 || total > b.cacheLimit && b.idle.Len() > 2
}

// evictToLimit evicts idle entries until all that is counted fits.
func (b *Budget) evictToLimit() {
	for b.overfull() {
		e := b.leastWanted()
		if e.kind == View {
			b.evicted++
		}
		e.empty()
	}
}

func (b *Budget) leastWanted() *Entry {
	for place := b.idle.Front(); place != nil && b.cached[Writer] > 0; place = place.Next() {
		if e := place.Value.(*Entry); e.kind == Writer && time.Since(e.idleSince) > writerGrace {
			return e
		}
	}
	return b.idle.Front().Value.(*Entry)
}
