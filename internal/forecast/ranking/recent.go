package ranking

import (
	"slices"
	"sync"

	"github.com/linkcast/linkcast/internal/forecast/model"
)

// recentLists keeps the lists of the whole network that were last made, so that their
// next pages cost no second search. It changes no answer.
type recentLists struct {
	room int // for rows, in all

	mu    sync.Mutex
	lists []*list // the oldest first
}

// find returns a list that has a query's first n rows, or nil.
func (r *recentLists) find(q Query, n int) *list {
	r.mu.Lock()
	defer r.mu.Unlock()
	if i := slices.IndexFunc(r.lists, func(l *list) bool { return l.Query == q && l.answers(n) }); i >= 0 {
		return r.lists[i]
	}
	return nil
}

func (r *recentLists) add(l *list) {
	if l.Node != model.AnyNode || len(l.rows) > r.room {
		return
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	r.lists = append(slices.DeleteFunc(r.lists, func(old *list) bool { return old.Query == l.Query }), l)
	rows := 0
	for i, kept := range slices.Backward(r.lists) {
		rows += len(kept.rows)
		if rows > r.room || len(r.lists)-i > maxRecentLists {
			r.lists = slices.Delete(r.lists, 0, i+1)
			return
		}
	}
}
