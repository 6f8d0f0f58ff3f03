package api

import (
	"errors"
	"io"
	"net"

	"github.com/go-json-experiment/json"

	"github.com/linkcast/linkcast/internal/forecast"
	"github.com/linkcast/linkcast/internal/parallel"
)

// resultsPerPiece is how many results one core encodes at a time.
const resultsPerPiece = 512

// result is an answer or, with Source and Target hiding the answer's, the reason that there is none.
type result struct {
	Source string `json:"source"`
	Target string `json:"target"`
	*forecast.Answer
	Error *problem `json:"error,omitempty"`
}

func forecastAll(view *forecast.View, pairs [][2]string, query forecast.Query) ([]result, error) {
	outcomes, err := view.ForecastAll(pairs, query)
	results := make([]result, len(outcomes))
	for i := range outcomes {
		results[i] = result{Source: pairs[i][0], Target: pairs[i][1]}
		if outcomes[i].Err != nil {
			results[i].Error = new(problemOf(outcomes[i].Err))
		} else {
			results[i].Answer = &outcomes[i].Answer
		}
	}
	return results, err
}

func (t *table) results(step int, results []result) {
	t.header("source", "target", "probability", "probability_within", "history", "model", "phi", "p_geom", "effective_distance", "p_pred", "c", "step", "error")
	for _, r := range results {
		t.text(r.Source, r.Target)
		if r.Error != nil {
			t.blank(9).integers(step).text(r.Error.Code).end()
			continue
		}
		terms := r.Terms
		t.numbers(r.Probability, r.ProbabilityWithin).text(r.History, string(r.Model)).numbers(terms.Phi, terms.PGeom, terms.EffectiveDistance, terms.PPred)
		if terms.C == nil {
			t.blank(1)
		} else {
			t.numbers(*terms.C)
		}
		t.integers(step).blank(1).end()
	}
}

// resultsReply answers with the fields of head, which must have some, and then "results".
func resultsReply[T any](head T, step int, results []result) reply {
	return reply{
		csv: func(t *table) { t.results(step, results) },
		json: func(w io.Writer) error {
			object, headErr := json.Marshal(head, jsonOptions)
			pieces, resultsErr := encodeResults(results)
			if err := errors.Join(headErr, resultsErr); err != nil {
				return err
			}
			text := net.Buffers{object[:len(object)-len("}")], []byte(`,"results":[`)}
			text = append(append(text, pieces...), []byte("]}"))
			_, err := text.WriteTo(w)
			return err
		},
	}
}

// encodeResults returns what goes between a list's brackets, in pieces. It uses
// all cores, since writing the numbers takes about as long as computing them.
func encodeResults(results []result) ([][]byte, error) {
	pieces := make([][]byte, parallel.Pieces(len(results), resultsPerPiece))
	errs := make([]error, len(pieces))
	parallel.Ranges(len(results), resultsPerPiece, func(from, to int) {
		i := from / resultsPerPiece
		list, err := json.Marshal(results[from:to], jsonOptions)
		if errs[i] = err; err != nil {
			return
		}
		list[0] = ','
		if pieces[i] = list[:len(list)-len("]")]; i == 0 {
			pieces[i] = pieces[i][1:]
		}
	})
	return pieces, errors.Join(errs...)
}
