package api

import (
	"bytes"
	"math"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"

	"github.com/go-json-experiment/json"

	"github.com/linkcast/linkcast/client"
)

// fillAtRandom sets every field, so that one which the writer does not know fails the test.
func fillAtRandom(rng *rand.Rand, v reflect.Value) {
	switch v.Kind() {
	case reflect.Struct:
		for i := range v.NumField() {
			if v.Field(i).CanSet() { // a time's fields cannot be
				fillAtRandom(rng, v.Field(i))
			}
		}
	case reflect.Pointer:
		if rng.IntN(3) > 0 {
			v.Set(reflect.New(v.Type().Elem()))
			fillAtRandom(rng, v.Elem())
		}
	case reflect.Slice:
		v.Set(reflect.MakeSlice(v.Type(), rng.IntN(4), 4))
		for i := range v.Len() {
			fillAtRandom(rng, v.Index(i))
		}
	case reflect.String:
		anyByte := strings.Repeat("a", rng.IntN(7)) + string([]byte{byte(rng.IntN(256))}) + strings.Repeat("b", rng.IntN(3))
		v.SetString([]string{"", "12.5° apart\u2028</script>", anyByte, anyByte}[rng.IntN(4)])
	case reflect.Float64:
		v.SetFloat([]float64{0, float64(rng.IntN(4000)-2000) / 1000, rng.NormFloat64() * math.Pow10(rng.IntN(50)-25), 1e-6, 20}[rng.IntN(5)])
	case reflect.Bool:
		v.SetBool(rng.IntN(2) == 0)
	default:
		v.SetInt(rng.Int64N(100))
	}
}

func TestAnswersAreWrittenAsReflectionWouldWriteThem(t *testing.T) {
	t.Parallel()
	rng := rand.New(rand.NewPCG(1, 2))
	for range 1000 {
		var (
			both struct {
				Result   client.Result
				Forecast client.Forecast
			}
			w answerWriter
		)
		fillAtRandom(rng, reflect.ValueOf(&both).Elem())
		w.raw(`{"Result":`)
		w.result(&both.Result)
		w.raw(`,"Forecast":`)
		w.forecast(&both.Forecast)
		w.raw("}")
		if want, err := json.Marshal(&both, jsonOptions); err != nil || w.err != nil || !bytes.Equal(w.out, want) {
			t.Fatalf("wrote %s (%v)\nwant  %s (%v)", w.out, w.err, want, err)
		}
	}
}

func TestAnAnswerThatIsNotFiniteIsNotSent(t *testing.T) {
	t.Parallel()
	for _, x := range []float64{math.NaN(), math.Inf(-1)} {
		var (
			out    bytes.Buffer
			answer client.Forecast
		)
		answer.Adaptive = &client.Explanation{Reasons: []client.Reason{{LogOdds: x}}}
		if err := forecastReply(&answer).json(&out); err == nil || out.Len() > 0 {
			t.Errorf("%v gave %q and the error %v", x, &out, err)
		}
	}
}
