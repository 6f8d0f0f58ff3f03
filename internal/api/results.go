package api

import (
	"errors"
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

// piece is room for some converted results, so that a batch is never held twice.
type piece struct {
	results     [resultsPerPiece]client.Result
	predictions [resultsPerPiece]client.Prediction
}

var piecePool = sync.Pool{New: func() any { return new(piece) }}

// convert takes up to resultsPerPiece results. What it returns is valid until its next call.
func (p *piece) convert(results []forecast.Result) []client.Result {
	for i := range results {
		answer := &results[i].Answer
		p.results[i] = client.Result{Source: answer.Source, Target: answer.Target, ProbabilityEnding: answer.ProbabilityEnding}
		if err := results[i].Err; err != nil {
			p.results[i].Error = new(problemOf(err))
		} else {
			p.predictions[i] = wire.Prediction(answer)
			p.results[i].Prediction = &p.predictions[i]
		}
	}
	return p.results[:len(results)]
}

// resultsReply answers with head, and the results in place of its last field, which must be an empty Results.
// A table of them has the further columns too, and repeats the head's step in every row.
func resultsReply[T client.Batch | client.Ranking | client.Unexpected | client.WatchList](head T, step int, state *service.State, source resultSource, further ...columns) reply {
	if state.ByStep {
		further = append(further, outcomeColumns, constantColumn("recomputed", state.Recomputed))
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
		pieces, err := encodeResults(results)
		for i := 0; i < len(pieces) && err == nil; i++ {
			_, err = w.Write(pieces[i][skip:])
			skip = 0
		}
		return err
	})
}

// encodeResults returns the JSON of results in pieces, with a comma before each result. It uses
// all cores, since writing the numbers takes about as long as computing them.
func encodeResults(results []forecast.Result) ([][]byte, error) {
	pieces := make([][]byte, parallel.Pieces(len(results), resultsPerPiece))
	errs := make([]error, len(pieces))
	parallel.Ranges(len(results), resultsPerPiece, func(from, to int) {
		room := piecePool.Get().(*piece)
		defer piecePool.Put(room)
		i := from / resultsPerPiece
		list, err := json.Marshal(room.convert(results[from:to]), jsonOptions)
		if err != nil {
			errs[i] = err
			return
		}
		list[0] = ','
		pieces[i] = list[:len(list)-len("]")]
	})
	return pieces, errors.Join(errs...)
}
