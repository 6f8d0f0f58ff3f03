package adaptive

import (
	"math"
	"math/rand/v2"

	"github.com/linkcast/linkcast/internal/adaptive/dense"
	"github.com/linkcast/linkcast/internal/engine"
)

// exercise is what one class is fitted on at one step: the rows of recent lessons
// that have most to teach, centred, newest lesson first.
type exercise struct {
	typical inputs
	inputs  []float32 // width for each example
	cases   []example
	quiet   []float64 // by age: how far the lesson's outcome was a lull
	bounds  []int     // the examples of the lesson of age k are bounds[k] to bounds[k+1]
}

type example struct {
	start  float64
	pairs  float64 // how many it stands for
	weight float64 // pairs, faded by age
	fitted float64 // log odds under the linear fit, its own step's level included
	missed float64 // the outcome less the fitted probability
	linked bool
}

func (e *exercise) row(i int) *inputs { return (*inputs)(e.inputs[i*width:]) }

func (e *exercise) lessons() int { return len(e.bounds) - 1 }

func lessonWeight(age int) float64 { return math.Pow(lessonDecay, float64(age)) }

// newExercise takes lessons oldest first. It keeps a row in proportion to its
// weight and to how far the last fit misses it, which loses little of the gradient.
func newExercise(rng *rand.Rand, lessons []*lesson, class engine.Class, last *classModel) *exercise {
	type source struct {
		row *row
		age int
	}
	total := 0
	for _, l := range lessons {
		total += len(l.rows[class])
	}
	sources, sizes := make([]source, 0, total), make([]float64, 0, total)
	offset := last.Level - dense.Dot(last.Slopes[:], last.Typical[:])
	for age := range lessons {
		rows, weight := lessons[len(lessons)-1-age].rows[class], lessonWeight(age)
		for i := range rows {
			r := &rows[i]
			z := float64(r.start + dense.Dot(last.Slopes[:], r.inputs[:]) + offset)
			sources, sizes = append(sources, source{r, age}), append(sizes, weight*float64(r.pairs)*math.Abs(miss(z, r.linked)))
		}
	}
	// An even share keeps every weight bounded, however wrong the last fit is.
	even := 1e-300
	for _, size := range sizes {
		even += 0.2 * size / float64(total)
	}
	for i := range sizes {
		sizes[i] += even
	}

	room := min(total, workingRows+1)
	e := &exercise{bounds: make([]int, len(lessons)+1), inputs: make([]float32, 0, room*width), cases: make([]example, 0, room)}
	thin(rng, sizes, workingRows, func(i int, chance float64) {
		r, age := sources[i].row, sources[i].age
		pairs := float64(r.pairs) / chance
		e.inputs = append(e.inputs, r.inputs[:]...)
		e.cases = append(e.cases, example{start: float64(r.start), pairs: pairs, weight: pairs * lessonWeight(age), linked: r.linked})
		e.bounds[age+1]++
	})
	for age := range lessons {
		e.bounds[age+1] += e.bounds[age]
		e.quiet = append(e.quiet, lessons[len(lessons)-1-age].quiet)
	}
	e.centre(class)
	return e
}

// centre takes as typical the mean of the pairs that had the class's rarer
// outcome: a change. The fit is best conditioned about those.
func (e *exercise) centre(class engine.Class) {
	weights, total := make([]float32, len(e.cases)), 0.0
	for i, c := range e.cases {
		weight := 1e-6
		if c.linked != (class == engine.Linked) {
			weight = c.weight
		}
		weights[i], total = float32(weight), total+weight
	}
	dense.AddRows(e.typical[:], weights, 1, e.inputs, width, len(e.cases))
	for j := range e.typical {
		e.typical[j] /= float32(total + 1e-30)
	}
	e.typical[constant] = 0
	for i := range e.cases {
		dense.AddScaled(e.row(i)[:], e.typical[:], -1)
	}
}
