// Package budget shares a fixed amount of memory between work and a cache.
//
// Work, such as a request or a step, holds a Lease. What is worth keeping between
// pieces of work is an Entry, which a lease pins while it is in use. Entries that
// nobody pins are evicted when room is needed, the least recently used first.
// Work that still does not fit waits for its turn.
//
// The package only counts: its callers estimate their bytes before they allocate them.
package budget

import (
	"container/list"
	"fmt"
	"sync"

	"github.com/linkcast/linkcast/internal/fault"
)

// ErrBusy means that the memory would fit on an idle server, but others hold it.
var ErrBusy = fault.New(fault.Busy, "memory_busy", "other requests and steps are using the server's memory budget; try again shortly")

// Budget is safe for concurrent use. Its lock is held for moments only.
type Budget struct {
	limit, cacheLimit int64

	mu       sync.Mutex
	leased   int64
	scraping int64 // a part of leased
	cached   [kinds]int64
	pinned   int64     // the part of cached that cannot be evicted
	idle     list.List // of the *Entry that can, least recently used first
	waiting  []*demand // by the age of their leases
	running  int       // leases that hold something and do not wait
	steps    map[*Lease]bool
	issued   uint64 // leases that have been given an age
	evicted  int64
}

// Use is how a budget is spent, in bytes.
type Use struct {
	Limit, CacheLimit, Views, Writers, Leases, Scrapes int64
	Waiting                                            int   // leases that wait for room
	Evictions                                          int64 // views that have had to make room, so far
}

// New returns a budget of limit bytes. The cache gives way sooner, at cacheLimit:
// it would otherwise stay full, where work only peaks, and at less than it leased.
func New(limit, cacheLimit int64) *Budget {
	return &Budget{limit: limit, cacheLimit: min(cacheLimit, limit), steps: map[*Lease]bool{}}
}

// Limit is the size of the budget.
func (b *Budget) Limit() int64 { return b.limit }

// Use reports how the budget is spent.
func (b *Budget) Use() Use {
	b.mu.Lock()
	defer b.mu.Unlock()
	return Use{
		Limit: b.limit, CacheLimit: b.cacheLimit, Views: b.cached[View], Writers: b.cached[Writer],
		Leases: b.leased - b.scraping, Scrapes: b.scraping, Waiting: len(b.waiting), Evictions: b.evicted,
	}
}

// Free is what could be taken without evicting anything.
func (u Use) Free() int64 { return u.CacheLimit - u.Views - u.Writers - u.Leases - u.Scrapes }

// Admit refuses what would not fit even on an idle server with an empty cache.
func (b *Budget) Admit(what string, bytes int64) error {
	if bytes <= b.limit {
		return nil
	}
	return fault.New(fault.TooLarge, "memory_budget_exceeded",
		"%s needs about %s of memory, and the budget allows %s; raise --memory-budget, or send less", what, Mebibytes(bytes), Mebibytes(b.limit))
}

// Mebibytes writes a size for people.
func Mebibytes(bytes int64) string { return fmt.Sprintf("%.1f MiB", float64(bytes)/(1<<20)) }
