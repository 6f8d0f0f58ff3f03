package engine

import (
	"iter"
	"runtime"
)

// Prefetch brings the trajectories of so many known nodes into the cache. In a large network a
// replay mostly waits for memory, twice for each node. Here no read waits for another node's, so the waits overlap.
func (h *History) Prefetch(nodes int, nodeAt func(i int) int32) {
	var (
		batch [prefetchNodes]*[]Point
		sum   int
	)
	for from := 0; from < nodes; from += len(batch) {
		trajectories := batch[:min(len(batch), nodes-from)]
		for i := range trajectories {
			trajectories[i] = &h.trajectories[nodeAt(from+i)]
		}
		for _, trajectory := range trajectories {
			sum += len(*trajectory)
		}
		for _, trajectory := range trajectories {
			points := *trajectory
			sum += int(points[0].step + points[len(points)/2].step + points[len(points)-1].step)
		}
	}
	runtime.KeepAlive(sum)
}

// Prefetched yields the numbers from … to−1, each soon after a Prefetch of its node.
func (h *History) Prefetched(from, to int, nodeAt func(i int) int32) iter.Seq[int] {
	return func(yield func(int) bool) {
		for i := from; i < to; i++ {
			if (i-from)%prefetchNodes == 0 {
				h.Prefetch(min(prefetchNodes, to-i), func(k int) int32 { return nodeAt(i + k) })
			}
			if !yield(i) {
				return
			}
		}
	}
}

// PrefetchRuns brings the second newest run of each of some links into the cache.
func (h *History) PrefetchRuns(links []*Link) {
	if len(h.runs) == 0 {
		return
	}
	var sum int32
	for _, link := range links {
		sum += h.runs[max(link.earlier, 0)].Last
	}
	runtime.KeepAlive(sum)
}

// prefetchAged does the same for the runs whose indexes EarlierRuns has listed, and for their weights if it may need them.
func (h *History) prefetchAged(runs []AgedRun, weights bool) {
	var steps int32
	for _, run := range runs {
		steps += h.runs[run.From].Last
	}
	weight := 0.0
	for i := 0; weights && i < len(runs); i++ {
		weight += h.pastWeights[1+runs[i].From]
	}
	runtime.KeepAlive(float64(steps) + weight)
}

// prefetchPoints does the same for the points, by node, at the greater ends of some links.
func prefetchPoints(links []Link, points []Point) {
	sum := 0.0
	for i := range links {
		point := &points[links[i].other]
		sum += point.Scale + float64(point.step) // they may lie in two cache lines
	}
	runtime.KeepAlive(sum)
}
