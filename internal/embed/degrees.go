package embed

import "math"

// degreeClasses groups nodes of one part and of like degree, to find the scales at which
// degrees come out right when angles are random.
type degreeClasses struct {
	graph   *adjacency
	target  []float32 // the expected degree wanted for each node
	class   []uint8
	offset  []float32 // ln of the class's degree over the node's
	members []float64
	degree  []float64 // of each class
	part    []int
}

func newDegreeClasses(g *adjacency) *degreeClasses {
	n := g.nodes()
	d := &degreeClasses{graph: g, target: make([]float32, n), class: make([]uint8, n), offset: make([]float32, n)}
	// Each node first gets a bin, and the bins that are in use become the classes.
	eachNode(n, func(i int32) {
		d.target[i] = max(g.degree[i], minDegree)
		d.class[i] = uint8(2*int(classesPerLog*log32(d.target[i]/minDegree)) + g.part(i))
	})
	var members, degrees [math.MaxUint8 + 1]float64
	for i, bin := range d.class {
		members[bin]++
		degrees[bin] += float64(d.target[i])
	}
	var classOf [len(members)]uint8
	for bin, count := range members {
		if count > 0 {
			classOf[bin] = uint8(len(d.members))
			d.members, d.degree, d.part = append(d.members, count), append(d.degree, degrees[bin]/count), append(d.part, bin%2)
		}
	}
	eachNode(n, func(i int32) {
		d.class[i] = classOf[d.class[i]]
		d.offset[i] = log32(float32(d.degree[d.class[i]]) / d.target[i])
	})
	return d
}

// scales returns a function that gives a node's ln a at the integral's temperature.
// Where degrees cannot be met, as in a clique, the rounds run out at moderate values.
func (d *degreeClasses) scales(p *linkIntegral) func(node int32) float64 {
	total := 0.0
	for c, members := range d.members {
		total += members * d.degree[c]
	}
	scales, next := make([]float64, len(d.degree)), make([]float64, len(d.degree))
	for c, degree := range d.degree {
		scales[c] = math.Log(total)/2 - math.Log(degree)
	}
	for range scaleRounds {
		for c, own := range scales {
			expected, partners := 1e-9, d.graph.partners(d.part[c])
			if partners == d.part[c] { // no node links to itself
				expected -= p.meanProbability(2 * own)
			}
			for other, scale := range scales {
				if d.part[other] == partners {
					expected += d.members[other] * p.meanProbability(own+scale)
				}
			}
			next[c] = own + scaleDamping*clamp(math.Log(expected/d.degree[c]), -1, 1)
		}
		if d.graph.sides != nil {
			d.balanceParts(scales, next)
		}
		scales, next = next, scales
	}
	return func(node int32) float64 {
		return clamp(scales[d.class[node]]+float64(d.offset[node]), -maxLogScale, maxLogScale)
	}
}

// balanceParts makes a round move both parts equally far on average. Raising one part's
// scales and lowering the other's changes no link, so where the parts' degrees do not
// add up alike, as with many nodes that have no link, they would drift apart without end.
func (d *degreeClasses) balanceParts(before, after []float64) {
	var moved, total [2]float64
	for c, part := range d.part {
		weight := d.members[c] * d.degree[c]
		moved[part] += weight * (after[c] - before[c])
		total[part] += weight
	}
	for c, part := range d.part {
		after[c] -= (moved[part]/total[part] - moved[1-part]/total[1-part]) / 2
	}
}
