package adaptive

import (
	"bytes"
	"math"
	"os"
	"slices"
	"strconv"
	"testing"

	"github.com/linkcast/linkcast/internal/adaptive/features"
	"github.com/linkcast/linkcast/internal/adaptive/histories"
	"github.com/linkcast/linkcast/internal/adaptive/logistic"
	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/graph"
)

// The positional figures are the first release's. If this fails, models that users have stored would be misread.
func TestAStoredModelKeepsItsMeaning(t *testing.T) {
	t.Parallel()
	named, err := os.ReadFile("testdata/format1.bin")
	if err != nil {
		t.Fatal(err)
	}
	h, positional := histories.Varied(), []float64{20.5260567282, -211.832128434, -3121.76789637, 29.9779332734, 593.355257208, 17556.0235915}
	for name, c := range map[string]struct {
		data []byte
		want []float64
	}{
		"positional":   {arbitraryPositional(), positional},
		"stored again": {encoded(t, arbitraryModel(t)), positional},
		"named":        {named, []float64{-4.333384, -130.0536, -2733.2566, 5.6453234, 182.79576, 13535.847}},
	} {
		f := NewForecaster(decoded(t, c.data), features.NewState(h))
		var sums, squares [engine.Classes]float64
		for pair := range histories.Pairs(h) {
			z, class := logistic.Logit(f.Probability(pair)), h.Terms(pair).Class
			sums[class], squares[class] = sums[class]+z, squares[class]+z*z
		}
		if got := slices.Concat(sums[:], squares[:]); !slices.EqualFunc(got, c.want, func(a, b float64) bool { return math.Abs(a/b-1) < 1e-5 }) {
			t.Errorf("%s: the log odds and their squares sum to %.8g by class, want %v", name, got, c.want)
		}
	}
}

// added is an extension of so many features, none of which is ever 0.
type added int

func (a added) Features() (list []features.Feature) {
	for i := range int(a) {
		list = append(list, features.New("added_"+strconv.Itoa(i), "added"))
	}
	return list
}

func (a added) At(*engine.History) features.Describer { return a }

func (added) Describe(x []float32, pair graph.Edge) {
	for i := range x {
		x[i] = float32(1 + (int(pair.U+pair.V)+i)%3)
	}
}

func (added) Fact(features.Factor, graph.Edge, []string) string { return "added" }

func TestAModelStoredWithoutAFeatureGivesTheSameAnswers(t *testing.T) {
	t.Parallel()
	h, stored := histories.Varied(), encoded(t, arbitraryModel(t))
	before := NewForecaster(decoded(t, stored), features.NewState(h))
	for _, more := range []added{1, 70} {
		after := NewForecaster(decoded(t, stored), features.NewState(h, more))
		for pair := range histories.Pairs(h) {
			if got, want := after.Probability(pair), before.Probability(pair); got != want {
				t.Fatalf("%v with %d more features: got %v, want %v", pair, more, got, want)
			}
		}
		if decoded(t, stored).Retired(after.State().Set()) {
			t.Errorf("adding %d features retires some", more)
		}
	}
}

func TestARetiredFeatureIsHeldAtItsCentre(t *testing.T) {
	t.Parallel()
	h := histories.Varied()
	wider := arbitraryModel(t).alignedTo(features.NewSet(added(1)))
	column := slices.Index(wider.features, added(1).Features()[0].ID)
	for class := range wider.classes {
		r := &wider.classes[class].regression
		r.Centre[column], r.Coefficients[column] = 2, 0.7
	}
	stored := decoded(t, encoded(t, wider))
	with, without := NewForecaster(stored, features.NewState(h, added(1))), NewForecaster(stored, features.NewState(h))
	for pair := range histories.Pairs(h) {
		same := math.Abs(with.Probability(pair)/without.Probability(pair)-1) < 1e-5
		if atCentre := (pair.U+pair.V)%3 == 1; same != atCentre {
			t.Fatalf("%v: %v with the feature and %v without", pair, with.Probability(pair), without.Probability(pair))
		}
	}
	if !stored.Retired(features.NewSet()) {
		t.Error("the model does not say that it should be learned again")
	}
}

func TestADamagedModelIsRefused(t *testing.T) {
	t.Parallel()
	for _, whole := range [][]byte{arbitraryPositional(), encoded(t, arbitraryModel(t))} {
		damaged := [][]byte{
			slices.Concat(whole, []byte{0, 0, 0, 0}),
			slices.Concat(whole[:len(whole)-4], bytes.Repeat([]byte{0xff}, 4)),
			slices.Concat([]byte{99}, whole[1:]),
		}
		for _, length := range []int{0, 1, 5, 6, 9, 200, len(whole) - 1} {
			damaged = append(damaged, whole[:length])
		}
		for i, data := range damaged {
			if new(Model).UnmarshalBinary(data) == nil {
				t.Errorf("format %d: damage %d went unnoticed", whole[0], i)
			}
		}
	}
}
