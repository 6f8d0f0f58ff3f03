package embed

import (
	"fmt"
	"runtime"
	"slices"
	"testing"
	"time"
)

func BenchmarkCold(b *testing.B) {
	for _, name := range []string{"as", "email-eu"} {
		b.Run(name, func(b *testing.B) {
			p, _ := publicGraph(b, "graphs/"+name+".edge")
			var r Result
			for b.Loop() {
				r = mustEmbed(b, p)
			}
			b.ReportMetric(loss(b, p, r.Positions), "nats/link")
		})
	}
}

func BenchmarkWarmASWeek(b *testing.B) {
	before, knownIDs := publicGraph(b, "as-mercator/week11.edge")
	p, ids := publicGraph(b, "as-mercator/week12.edge")
	start := time.Now()
	first := mustEmbed(b, before)
	cold := time.Since(start)

	p.Start, p.Anchors = make([]Position, p.Nodes), make([]Anchor, p.Nodes)
	for i, id := range ids {
		if known, found := slices.BinarySearch(knownIDs, id); found {
			p.Start[i], p.Anchors[i] = first.Positions[known], Changed
		}
	}
	var r Result
	for b.Loop() {
		r = mustEmbed(b, p)
	}
	b.ReportMetric(cold.Seconds()*float64(b.N)/b.Elapsed().Seconds(), "x-cold")
	b.ReportMetric(loss(b, p, r.Positions), "nats/link")
}

// BenchmarkGrowth sets a graph of mean degree 10 against one a tenth of its size.
func BenchmarkGrowth(b *testing.B) {
	for _, nodes := range []int{100_000, 200_000} {
		b.Run(fmt.Sprintf("%d-to-%d", nodes/10, nodes), func(b *testing.B) {
			for b.Loop() {
				smallCold, smallWarm := measure(b, nodes/10)
				cold, warm := measure(b, nodes)
				cold.report(b, "cold", smallCold)
				warm.report(b, "warm", smallWarm)
			}
		})
	}
}

type cost struct{ seconds, bytes float64 }

func (c cost) report(b *testing.B, name string, baseline cost) {
	b.ReportMetric(c.seconds, name+"-s")
	b.ReportMetric(c.bytes/1e6, name+"-MB-allocated")
	b.ReportMetric(c.seconds/baseline.seconds, name+"-time-growth")
	b.ReportMetric(c.bytes/baseline.bytes, name+"-memory-growth")
}

// measure embeds one draw of a simulated graph, and then another from there.
func measure(b *testing.B, nodes int) (coldCost, warmCost cost) {
	w := newGroundTruth(nodes, 10.5, 2.5, 0.5)
	first, coldCost := embedAtCost(b, w.draw(1))
	_, warmCost = embedAtCost(b, warm(w.draw(2), first))
	return coldCost, warmCost
}

func embedAtCost(b *testing.B, p Problem) (Result, cost) {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	start := time.Now()
	r := mustEmbed(b, p)
	elapsed := time.Since(start)
	runtime.ReadMemStats(&after)
	return r, cost{elapsed.Seconds(), float64(after.TotalAlloc - before.TotalAlloc)}
}
