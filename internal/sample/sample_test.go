package sample

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/linkcast/linkcast/internal/graph"
)

func testProposals(nodes int) map[string]Proposal {
	rng := rand.New(rand.NewPCG(1, 2))
	weights, angles := make([]float64, nodes), make([]float64, nodes)
	for i := range weights {
		weights[i], angles[i] = math.Exp(rng.NormFloat64()), 2*math.Pi*rng.Float64()
	}
	return map[string]Proposal{
		"uniform": Uniform(nodes), "product": NewProduct(weights), "ring": NewRing(weights, angles),
		"cross product": NewCrossProduct(weights, testSides(nodes)), "cross ring": NewCrossRing(weights, angles, testSides(nodes)),
	}
}

// testSides puts half the nodes on the left, a quarter on the right, and the rest on neither.
func testSides(nodes int) []graph.Side {
	return slices.Repeat([]graph.Side{graph.Left, graph.Right, graph.Left, graph.NoSide}, nodes)[:nodes]
}

func TestCrossPairsStandForAllPairsAcrossTheSides(t *testing.T) {
	t.Parallel()
	const nodes, want = 1000, 500 * 250
	proposals, sides := testProposals(nodes), testSides(nodes)
	for _, draws := range []int{10_000, want} {
		pairs := CrossPairs(1, sides, Share{proposals["cross ring"], draws}, Share{proposals["uniform"], draws})
		var total, variance float64
		for _, pair := range pairs {
			total, variance = total+pair.Weight, variance+pair.Variance(1)
			if sides[pair.U]+sides[pair.V] != graph.Left+graph.Right {
				t.Fatalf("%v is not across the sides", pair)
			}
		}
		if math.Abs(total-want) > 4*math.Sqrt(variance) || (variance == 0) != (draws == want) {
			t.Errorf("%d draws: the weights add up to %.0f ± %.0f, want %d", draws, total, math.Sqrt(variance), want)
		}
		if !slices.IsSortedFunc(pairs, func(a, b Pair) int { return a.Compare(b.Edge) }) {
			t.Errorf("%d draws: the pairs are not sorted", draws)
		}
	}
}

func TestDensityIsHowOftenAPairIsDrawn(t *testing.T) {
	t.Parallel()
	const nodes, draws = 9, 200_000
	for name, proposal := range testProposals(nodes) {
		rng, counts := rand.New(rand.NewPCG(3, 4)), map[graph.Edge]float64{}
		for range draws {
			counts[graph.NewEdge(proposal.Draw(rng))]++
		}
		for _, pair := range allPairs(nodes) {
			if want := draws * proposal.Density(pair.Edge); math.Abs(counts[pair.Edge]-want) > 4.5*math.Sqrt(want) {
				t.Errorf("%s drew %v %.0f times, want about %.0f", name, pair.Edge, counts[pair.Edge], want)
			}
		}
	}
}

func TestWeightsAddUpToAllPairsWithinTheStatedError(t *testing.T) {
	t.Parallel()
	const nodes = 1000
	proposals := testProposals(nodes)
	pairs := Pairs(1, nodes, Share{proposals["ring"], 30_000}, Share{proposals["product"], 10_000}, Share{proposals["uniform"], 5000})
	var total, variance float64
	for _, pair := range pairs {
		total, variance = total+pair.Weight, variance+pair.Variance(1)
	}
	if want := float64(nodes * (nodes - 1) / 2); math.Abs(total-want) > 4*math.Sqrt(variance) || math.Sqrt(variance) > want/50 {
		t.Errorf("the weights add up to %.0f ± %.0f, want %.0f", total, math.Sqrt(variance), want)
	}
	if !slices.IsSortedFunc(pairs, func(a, b Pair) int { return a.Compare(b.Edge) }) {
		t.Error("the pairs are not sorted")
	}
}

func TestFewPairsAreAllTaken(t *testing.T) {
	t.Parallel()
	want := []Pair{{graph.Edge{U: 0, V: 1}, 1}, {graph.Edge{U: 0, V: 2}, 1}, {graph.Edge{U: 1, V: 2}, 1}}
	if got := Pairs(1, 3, Share{Uniform(3), 3}); !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
