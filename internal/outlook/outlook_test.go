package outlook

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/forecast/model"
	"github.com/linkcast/linkcast/internal/graph"
)

func TestIntervalsLearnAModelsBiasAndNoise(t *testing.T) {
	t.Parallel()
	const steps, expected = 300, 1000
	for _, c := range []struct{ bias, noise float64 }{{1, 0.02}, {1, 0.8}, {0.2, 0.3}, {3, 0.1}} {
		rng, s := rand.New(rand.NewPCG(1, 1)), &sums{expected: [engine.Classes]float64{engine.NeverLinked: expected}}
		var (
			record     []tally
			held, bias float64
		)
		for range steps {
			total, came := s.total(New, record), math.Round(expected*c.bias*math.Exp(c.noise*rng.NormFloat64()))
			if total.Low <= came && came <= total.High {
				held++
			}
			if total.Low > min(expected, total.Median) || total.High < max(expected, total.Median) {
				t.Fatalf("%+v: the interval is %+v", c, total)
			}
			bias += math.Log(total.Median/expected) / steps
			record = withTally(record, s, Counts{New: int(came)})
		}
		if math.Abs(held/steps-coverage) > 0.05 || math.Abs(bias-math.Log(c.bias)) > 0.25 || len(record) != recordSteps {
			t.Errorf("%+v: %v of the intervals held, the medians are %v of the expected, and the record has %d steps", c, held/steps, math.Exp(bias), len(record))
		}
	}
}

func TestOneOddStepWidensAnIntervalButDoesNotMoveIt(t *testing.T) {
	t.Parallel()
	s := &sums{expected: [engine.Classes]float64{engine.NeverLinked: 100}}
	usual := s.total(New, nil)
	for _, came := range []int{2, 5000} {
		if total := s.total(New, withTally(nil, s, Counts{New: came})); total.Median != 100 || total.Low >= usual.Low || total.High <= usual.High {
			t.Errorf("after %d links came, the forecast is %+v; before, it was %+v", came, total, usual)
		}
	}
}

// weekdays returns the forecaster after so many days. A few nodes are active on every day and the others on five
// days of seven, while the model of pairs says the same of all nodes and days.
func weekdays(days int) (*Forecaster, Source) {
	const nodes, always = 40, 4
	past := make([]nodeActivity, nodes)
	source := Source{Activity: func() *Activity { return &Activity{} }}
	f := newForecaster(learned{}, source)
	for day := range days {
		links := 0
		for i := range past {
			n := &past[i]
			n.active, n.age, n.present, n.degree = n.active<<1, min(n.age+1, window), true, 0
			if i < always || day%7 < 5 {
				n.active, n.degree, links = n.active|1, 1, links+1
			}
		}
		activity := summarise(slices.Clone(past))
		source = Source{Nodes: len(activity.nodes), Activity: func() *Activity { return activity }, Pairs: model.InBatches(func(yield func(model.Prediction) bool) {
			for node := int32(0); node < nodes; node += 2 {
				if !yield(model.Prediction{Pair: graph.Edge{U: node, V: node + 1}, Probability: 0.7, Pairs: 1, Class: engine.Lapsed}) {
					return
				}
			}
		})}
		f = f.Learn(source, Counts{Links: links / 2})
	}
	return f, source
}

func TestTheChanceOfBeingActiveFollowsTheWeekAndTheNode(t *testing.T) {
	t.Parallel()
	for day := 42; day < 49; day++ {
		f, _ := weekdays(day)
		if always, others := f.Node(0).ProbabilityActive, f.Node(39).ProbabilityActive; always < 0.8 || day%7 < 5 && others < 0.8 || day%7 >= 5 && others > 0.2 {
			t.Errorf("day %d of the week: the chances are %.3f for a node that is always active, and %.3f for another", day%7, always, others)
		}
	}
}

func TestWhatIsStoredGivesTheSameAnswersAndDamageIsRefused(t *testing.T) {
	t.Parallel()
	for _, days := range []int{1, 3, 70} {
		f, source := weekdays(days)
		state := model.State{}
		f.Save("m", state)
		opened, err := Open("m", source, state)
		if err != nil {
			t.Fatal(err)
		}
		data := state[part("m")]
		if !reflect.DeepEqual(opened.record, f.record) && days > 1 || opened.Node(39) != f.Node(39) || int64(len(data)) > StoredBytes() {
			t.Errorf("after %d days, %d bytes give %+v, want %+v", days, len(data), opened.Node(39), f.Node(39))
		}
		for size := range data {
			if _, err := Open("m", source, model.State{part("m"): data[:size]}); err == nil {
				t.Errorf("after %d days, %d bytes of %d were read", days, size, len(data))
			}
		}
	}
}

func TestAChanceIsHeldWithinItsPairsUnlessTheRecordSpeaksAgainstThem(t *testing.T) {
	t.Parallel()
	sum := nodeSums{links: 0.625, likeliest: 0.5}
	steady := []nodeActivity{{present: true, age: 2, degree: 1}}
	for _, c := range []struct {
		name         string
		nodes        []nodeActivity
		record       int
		chance, want float64
		conflict     Conflict
	}{
		{"within", steady, 1, 0.6, 0.6, NoConflict},
		{"a little low", steady, 1, 0.4, 0.5, NoConflict},
		{"a little high", steady, 1, 0.7, 0.625, NoConflict},
		{"far too low", steady, 1, 0.05, 0.05, BelowPair},
		{"far too high", steady, 1, 0.99, 0.99, AboveSum},
		{"without a record", steady, 0, 0.05, 0.5, NoConflict},
		{"where nodes leave", append(steady, nodeActivity{age: 2}), 1, 0.4, 0.4, BelowPair},
		{"where many come", append(steady, nodeActivity{present: true, age: 1, degree: 1}), 1, 0.7, 0.7, AboveSum},
	} {
		f := newForecaster(learned{record: make([]tally, c.record)}, Source{Calibrated: true, Activity: func() *Activity { return summarise(c.nodes) }})
		if chance, conflict := f.tolerance().hold(c.chance, sum); chance != c.want || conflict != c.conflict {
			t.Errorf("%s: %v becomes %v with conflict %d", c.name, c.chance, chance, conflict)
		}
	}
}
