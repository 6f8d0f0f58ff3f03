package ranking

import "github.com/linkcast/linkcast/internal/forecast/model"

const (
	// leaderRows is the longest page, and one more row to tell whether another page follows.
	leaderRows = model.MaxLimit + 1
	// firstRows is the page that a node's first candidates are chosen for. Those for a longest page cost five times as much.
	firstRows = 100
	// maxSearchCost bounds a search of all never-linked pairs, in steps replayed for one pair, each
	// of which takes under 10 ns. That is about ten seconds of one core. docs/api.md gives the sizes that follow.
	maxSearchCost = 1e9
	// taskPairs is how many pairs a task sees between visits to the shared heap: 0.1 to 3 ms of work.
	taskPairs = 2048
	// rowBytes is the peak memory of a row: 16 bytes in a heap that is growing, and in two sorted copies.
	rowBytes = 72
	// The lists that are kept hold half a megabyte at most: 32 pages of one, or the first pages of many.
	maxRecentRows, maxRecentLists = 1 << 15, 16
)
