package embed

import (
	"bufio"
	"cmp"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/optimize"

	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/testenv"
)

func mustEmbed(tb testing.TB, p Problem) Result {
	tb.Helper()
	r, err := Embed(tb.Context(), p)
	if err != nil {
		tb.Fatal(err)
	}
	return r
}

// warm returns p, started from an earlier result.
func warm(p Problem, from Result) Problem {
	p.Start, p.Temperature = slices.Clone(from.Positions), from.Temperature
	p.Anchors = slices.Repeat([]Anchor{Changed}, p.Nodes)
	return p
}

func gap(a, b float64) float64 { return max(math.Abs(math.Remainder(a-b, 2*math.Pi)), 1e-9) }

func logChi(a, b Position) float64 { return a.LogScale + b.LogScale + math.Log(gap(a.Theta, b.Theta)) }

// groundTruth is known coordinates to draw graphs from, with power-law degrees.
type groundTruth struct {
	truth       []Position
	temperature float64
}

func newGroundTruth(nodes int, meanDegree, exponent, temperature float64) groundTruth {
	random := rand.New(rand.NewPCG(uint64(nodes), 1))
	least := meanDegree * (exponent - 2) / (exponent - 1)
	unit := math.Sqrt(float64(nodes) * meanDegree * temperature / math.Sin(math.Pi*temperature))
	w := groundTruth{make([]Position, nodes), temperature}
	for i := range w.truth {
		degree := least * math.Pow(1-random.Float64(), -1/(exponent-1))
		w.truth[i] = Position{math.Log(unit / degree), 2 * math.Pi * random.Float64()}
	}
	return w
}

// draw returns a graph in O(E + N log N): within a band of like scales the link
// probability falls with the angle, so runs of misses can be skipped.
func (w groundTruth) draw(seed uint64) Problem {
	random := rand.New(rand.NewPCG(seed, 2))
	p := Problem{Nodes: len(w.truth)}
	for _, band := range w.bands() {
		least := w.truth[slices.MinFunc(band, func(a, b int32) int { return cmp.Compare(w.truth[a].LogScale, w.truth[b].LogScale) })].LogScale
		for i, own := range w.truth {
			start, _ := slices.BinarySearchFunc(band, own.Theta, func(j int32, theta float64) int { return cmp.Compare(w.truth[j].Theta, theta) })
			for _, way := range []int{1, -1} {
				bound := 1.0
				for k := 0; k < len(band); k += 1 + int(min(math.Log(1-random.Float64())/math.Log1p(-bound), 1e9)) {
					j := band[(start+way*k+min(way, 0)+len(band))%len(band)]
					other := w.truth[j]
					if float64(way)*math.Remainder(other.Theta-own.Theta, 2*math.Pi) < 0 {
						break
					}
					if int(j) > i && random.Float64()*bound < w.probability(own, other) {
						p.Edges = append(p.Edges, graph.NewEdge(int32(i), j))
					}
					bound = w.probability(own, Position{least, other.Theta})
				}
			}
		}
	}
	slices.SortFunc(p.Edges, graph.Edge.Compare)
	return p
}

// twoSided puts every fourth node on the right, and drops the links within a side.
func twoSided(p Problem) Problem {
	p.Sides = slices.Repeat([]graph.Side{graph.Right, graph.Left, graph.Left, graph.Left}, p.Nodes)[:p.Nodes]
	p.Edges = slices.DeleteFunc(slices.Clone(p.Edges), func(e graph.Edge) bool { return p.Sides[e.U] == p.Sides[e.V] })
	if p.Weights != nil {
		p.Weights = p.Weights[:len(p.Edges)]
	}
	return p
}

func (w groundTruth) probability(a, b Position) float64 {
	return 1 / (1 + math.Exp(logChi(a, b)/w.temperature))
}

// bands groups nodes by scale, each group in order of angle.
func (w groundTruth) bands() [][]int32 {
	bands := make([][]int32, 64)
	for i, at := range w.truth {
		band := int(2*at.LogScale + 32)
		bands[band] = append(bands[band], int32(i))
	}
	for _, band := range bands {
		slices.SortFunc(band, func(a, b int32) int { return cmp.Compare(w.truth[a].Theta, w.truth[b].Theta) })
	}
	return slices.DeleteFunc(bands, func(band []int32) bool { return band == nil })
}

// alignment is the mean cosine between two sets of angles over the linked nodes,
// after the best turn and mirroring: 1 for the same angles, 0 for unrelated ones.
func alignment(p Problem, a, b []Position) float64 {
	linked := map[int32]bool{}
	for _, e := range p.Edges {
		linked[e.U], linked[e.V] = true, true
	}
	var turned, mirrored complex128
	for i := range linked {
		turned += cmplx.Rect(1, a[i].Theta-b[i].Theta)
		mirrored += cmplx.Rect(1, a[i].Theta+b[i].Theta)
	}
	return max(cmplx.Abs(turned), cmplx.Abs(mirrored)) / float64(len(linked))
}

// loss is minus the log-likelihood per link over all pairs, at the temperature
// and radius that suit the coordinates best.
func loss(tb testing.TB, p Problem, positions []Position) float64 {
	tb.Helper()
	const perUnit, lowest = 100, -64
	pairs := make([]float64, -2*lowest*perUnit)
	for i, a := range positions {
		for _, b := range positions[:i] {
			turn := math.Abs(a.Theta - b.Theta)
			distance := a.LogScale + b.LogScale + math.Log(max(min(turn, 2*math.Pi-turn), 1e-9))
			pairs[int((distance-lowest)*perUnit+0.5)]++
		}
	}
	links, linkLength := float64(len(p.Edges)), 0.0
	for _, e := range p.Edges {
		linkLength += math.Round(logChi(positions[e.U], positions[e.V])*perUnit) / perUnit
	}
	best, err := optimize.Minimize(optimize.Problem{Func: func(x []float64) float64 {
		beta, middle := x[0], x[1]
		sum := beta * (linkLength - middle*links)
		for bin, count := range pairs {
			if count > 0 {
				logOdds := beta * (middle - float64(bin)/perUnit - lowest)
				sum += count * (max(logOdds, 0) + math.Log1p(math.Exp(-math.Abs(logOdds))))
			}
		}
		return sum / links
	}}, []float64{1.5, 0}, &optimize.Settings{FuncEvaluations: 100}, &optimize.NelderMead{SimplexSize: 0.5})
	if err != nil {
		tb.Fatal(err)
	}
	return best.F
}

// publicGraph reads a plain edge list, and returns its sorted node ids as well.
func publicGraph(tb testing.TB, name string) (Problem, []string) {
	tb.Helper()
	file, err := os.Open(testenv.Data(tb, name))
	if err != nil {
		tb.Fatal(err)
	}
	defer file.Close()
	var builder graph.Builder
	for lines := bufio.NewScanner(file); lines.Scan(); {
		if ends := strings.Fields(lines.Text()); len(ends) >= 2 && ends[0][0] != '#' {
			if err := builder.Edge([]byte(ends[0]), []byte(ends[1])); err != nil {
				tb.Fatal(err)
			}
		}
	}
	snapshot, _ := builder.Snapshot()
	return Problem{Nodes: len(snapshot.Nodes), Edges: snapshot.Edges}, snapshot.Nodes
}
