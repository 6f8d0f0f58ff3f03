package api

import (
	"cmp"
	"io"
	"sync"

	"github.com/go-json-experiment/json"

	"github.com/linkcast/linkcast/client"
	"github.com/linkcast/linkcast/internal/forecast"
	"github.com/linkcast/linkcast/internal/parallel"
	"github.com/linkcast/linkcast/internal/service"
	"github.com/linkcast/linkcast/internal/wire"
)

// resultsPerPiece is how many results one core encodes at a time.
const resultsPerPiece = 512

// resultSource gives send all results in order, a chunk at a time, and stops at the first error.
type resultSource func(send func([]forecast.Result) error) error

var answerWriters = sync.Pool{New: func() any { return new(answerWriter) }}

// resultsReply answers with head, and the results in place of its last field, which must be an empty Results.
// A table of them has the further columns too, and repeats the head's step in every row.
func resultsReply[T client.Batch | client.Ranking | client.Unexpected | client.WatchList](head T, step int, state *service.State, source resultSource, further ...columns) reply {
	if state.ByStep {
		further = append(further, outcomeColumns, constantColumn("recomputed", state.Recomputed))
		if state.Settings.Weighted {
			further = append(further, outcomeWeightColumn)
		}
	}
	return reply{
		csv: tableWriter(func(t *table) { t.results(step, state.Settings.Kind(), source, further) }),
		json: func(w io.Writer) error {
			object, err := json.Marshal(head, jsonOptions)
			if err == nil {
				_, err = w.Write(object[:len(object)-len("]}")])
			}
			if err == nil {
				err = writeResults(w, source)
			}
			if err == nil {
				_, err = io.WriteString(w, "]}")
			}
			return err
		},
	}
}

// writeResults writes what goes between a list's brackets.
func writeResults(w io.Writer, source resultSource) error {
	skip := len(",") // before the first result
	return source(func(results []forecast.Result) error {
		var err error
		for _, piece := range encodeResults(results) {
			err = cmp.Or(err, piece.err)
			if err == nil {
				_, err = w.Write(piece.out[skip:])
			}
			skip = 0
			answerWriters.Put(piece)
		}
		return err
	})
}

// encodeResults returns the JSON of results in pieces, with a comma before each result. It uses all cores.
func encodeResults(results []forecast.Result) []*answerWriter {
	pieces := make([]*answerWriter, parallel.Pieces(len(results), resultsPerPiece))
	parallel.Ranges(len(results), resultsPerPiece, func(from, to int) {
		piece := answerWriters.Get().(*answerWriter)
		piece.reset()
		for i := from; i < to; i++ {
			piece.raw(",")
			writeResult(piece, &results[i])
		}
		pieces[from/resultsPerPiece] = piece
	})
	return pieces
}

func writeResult(w *answerWriter, r *forecast.Result) {
	a := &r.Answer
	result := client.Result{Source: a.Source, Target: a.Target, ProbabilityEnding: a.ProbabilityEnding, LastWeight: a.LastWeight}
	if r.Err != nil {
		result.Error = new(problemOf(r.Err))
	} else {
		w.converted = wire.Prediction(a)
		result.Prediction = &w.converted
	}
	w.result(&result)
}

// forecastReply is a quicker jsonReply.
func forecastReply(f *client.Forecast) reply {
	return reply{json: func(out io.Writer) error {
		w := answerWriters.Get().(*answerWriter)
		defer answerWriters.Put(w)
		w.reset()
		w.forecast(f)
		if w.err != nil {
			return w.err
		}
		_, err := out.Write(w.out)
		return err
	}}
}
