package linkfeatures

import (
	"math"
	"math/rand/v2"

	"github.com/linkcast/linkcast/internal/linkstats"
)

// oppositeGroups finds two groups that link mostly to each other, as customers and
// suppliers or the two sexes do, even where many links stay within a group. Each node
// gets a number from −1 to 1: its sign is the group, and its size how sure that is.
//
// The numbers are the eigenvector of the regularised random-walk matrix with the most
// negative eigenvalue, by power iteration. Where there are no such groups they say
// nothing of new links, and the model learns to ignore them.
func oppositeGroups(stats *linkstats.Stats) []float32 {
	nodes := int32(stats.Nodes())
	x, sums, degrees := make([]float32, nodes), make([]float32, nodes), make([]float32, nodes)
	rng := rand.New(rand.NewPCG(1, 1))
	for u := range nodes {
		x[u] = float32(rng.NormFloat64())
		for _, v := range stats.GreaterPartners(u) {
			degrees[u]++
			degrees[v]++
		}
	}
	for range groupIterations {
		clear(sums)
		squares := 1e-30
		for u := range nodes { // sums[u] is whole once the lesser nodes and u's own row are done
			own, sum := x[u], sums[u]
			for _, v := range stats.GreaterPartners(u) {
				sum += x[v]
				sums[v] += own
			}
			x[u] = own/2 - sum/(degrees[u]+groupRegulariser)
			squares += float64(x[u]) * float64(x[u])
		}
		scale := float32(math.Sqrt(float64(nodes) / squares))
		for u := range x {
			x[u] *= scale
		}
	}
	for u := range x {
		x[u] = float32(math.Tanh(2 * float64(x[u])))
	}
	return x
}
