package embed

import "math"

// wedge is two links from one node, with random draws for the angles they span.
// A bipartite graph has no triangles, so there a third link leads on from the second,
// to a node that can close a cycle of four.
type wedge struct {
	centre       int32
	via          int32 // between the centre and the second end; −1 for none
	ends         [2]int32
	logQuantiles [3]float64
	weight       float64
}

// wedges is a sample that measures a graph's mean local clustering, and what
// the model expects of the same nodes. Matching the two gives a temperature
// that, unlike the likelihood's, is not biased by coordinates fitted to the same
// links, and cannot drift from one warm start to the next.
type wedges struct {
	degrees     *degreeClasses
	sample      []wedge
	closed      float64 // the weight of wedges whose ends are linked
	total       float64
	independent float64 // about how many distinct wedges the sample holds
}

func sampleWedges(g *adjacency, degrees *degreeClasses) *wedges {
	var centres []int32
	for i := range g.nodes() {
		if len(g.row(i)) > 1 {
			centres = append(centres, i)
		}
	}
	w := &wedges{degrees: degrees}
	draws := min(pathCentres, maxDrawsPerCentre*len(centres))
	for draw := range draws {
		centre := centres[draw*len(centres)/draws]
		random := newSplitMix(draw, centre)
		w.add(g, centre, &random)
	}
	for _, centre := range centres {
		degree := float64(g.degree[centre])
		w.independent += clamp(degree*(degree-1)/2, 0, 3)
	}
	w.independent = min(w.independent, pathCentres)
	return w
}

// add looks at several of a node's wedges, and keeps one for the model.
func (w *wedges) add(g *adjacency, centre int32, random *splitMix) {
	var left, right [pathsPerCentre]int32
	g.drawNeighbours(left[:], centre, random)
	g.drawNeighbours(right[:], centre, random)
	weight := float64(min(g.degree[centre], 1))
	kept, seen := wedge{centre: centre}, 0
	for _, u := range left {
		v, via := right[random.below(len(right))], int32(-1)
		if u == v {
			continue
		}
		if g.sides != nil {
			var onward [1]int32
			g.drawNeighbours(onward[:], v, random)
			if onward[0] == centre {
				continue
			}
			v, via = onward[0], v
		}
		w.closed += weight * float64(g.weight(u, v))
		seen++
		if random.below(seen) == 0 {
			kept.ends, kept.via = [2]int32{u, v}, via
		}
	}
	if seen > 0 {
		for k := range kept.logQuantiles {
			kept.logQuantiles[k] = float64(log32(random.uniform()))
		}
		kept.weight = weight * float64(seen)
		w.total += kept.weight
		w.sample = append(w.sample, kept)
	}
}

// expected returns the weight of wedges that the model closes at a temperature.
func (w *wedges) expected(temperature float64) (closed float64) {
	p := newLinkIntegral(1 / temperature)
	scale := w.degrees.scales(p)
	for k, wedge := range w.sample {
		centre, u, v := scale(wedge.centre), scale(wedge.ends[0]), scale(wedge.ends[1])
		a, b := p.linkGap(centre+u, wedge.logQuantiles[0]), p.linkGap(centre+v, wedge.logQuantiles[1])
		if wedge.via >= 0 {
			via := scale(wedge.via)
			b = addGaps(p.linkGap(centre+via, wedge.logQuantiles[1]), p.linkGap(via+v, wedge.logQuantiles[2]), k/2%2 == 0)
		}
		closed += wedge.weight * p.probability(u+v+math.Log(addGaps(a, b, k%2 == 0)))
	}
	return closed
}

// addGaps returns the Δθ between two nodes at the given angles from a third.
func addGaps(a, b float64, oppositeWays bool) float64 {
	if oppositeWays {
		return min(a+b, 2*math.Pi-a-b)
	}
	return math.Abs(a - b)
}

// temperature returns the one at which the model's clustering is the graph's.
func (w *wedges) temperature() float64 {
	cold, hot := minTemperature, maxTemperature
	atCold, atHot := w.expected(cold), w.expected(hot)
	switch {
	case w.closed <= atHot:
		return hot
	case w.closed >= atCold:
		return cold
	}
	for range temperatureBisections {
		middle := (cold + hot) / 2
		if at := w.expected(middle); at > w.closed {
			cold, atCold = middle, at
		} else {
			hot, atHot = middle, at
		}
	}
	return cold + (hot-cold)*(atCold-w.closed)/(atCold-atHot)
}

// geometric reports whether clearly more wedges close than would if links
// followed degrees alone.
func (w *wedges) geometric() bool {
	if w.independent == 0 || w.total == 0 {
		return false
	}
	p := newLinkIntegral(1)
	scale := w.degrees.scales(p)
	var chance, variance float64
	for _, wedge := range w.sample {
		closes := p.meanProbability(scale(wedge.ends[0]) + scale(wedge.ends[1]))
		chance += wedge.weight / w.total * closes
		variance += wedge.weight / w.total * closes * (1 - closes)
	}
	standardError := math.Sqrt(max(variance, 1/w.independent) / w.independent)
	return w.closed/w.total > chance+geometricStandardErrors*standardError
}
