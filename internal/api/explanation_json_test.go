package api

import (
	"reflect"
	"strings"
	"testing"

	"github.com/go-json-experiment/json"

	"github.com/linkcast/linkcast/client"
	"github.com/linkcast/linkcast/internal/forecast"
	"github.com/linkcast/linkcast/internal/wire"
)

func TestAnExplanationIsWrittenAsTheClientReadsItWhateverTheIDs(t *testing.T) {
	t.Parallel()
	texts := []string{"", "12.5° apart", "\u2028</script>"}
	for c := range 256 {
		texts = append(texts, strings.Repeat("a", c%7)+string([]byte{byte(c)})+strings.Repeat("b", c%3))
	}
	numbers := []float64{0, 1e-12, -0.021, 0.999999999999, 20, 10.5, -3.07}
	for i, text := range texts {
		e := &forecast.Explanation{ClosedFormProbability: numbers[i%len(numbers)]}
		for k := range 1 + i%3 {
			e.Reasons = append(e.Reasons, forecast.Reason{Factor: "geometry", Text: text, LogOdds: numbers[(i+k)%len(numbers)]})
		}
		reflected, err := json.Marshal(wire.Prediction(&forecast.Answer{Adaptive: e}).Adaptive, jsonOptions)
		if err != nil {
			t.Fatal(err)
		}
		var got, want map[string]any
		if err := json.Unmarshal(reflected, &want); err != nil {
			t.Fatal(err)
		}
		written := appendExplanation(nil, e)
		if err := json.Unmarshal(written, &got); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("wrote %s (%v), want %s", written, err, reflected)
		}
	}
	var none client.Explanation
	if err := json.Unmarshal(appendExplanation(nil, new(forecast.Explanation)), &none); err != nil || none.Reasons == nil {
		t.Errorf("no reasons are read as %+v (%v), want an empty list", none, err)
	}
}
