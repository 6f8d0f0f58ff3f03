package api

import (
	"bytes"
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

// piece is the JSON of some results, with a comma before each. It converts them
// one at a time, so that a batch is never held twice.
type piece struct {
	json       bytes.Buffer
	result     client.Result
	prediction client.Prediction
}

var piecePool = sync.Pool{New: func() any { return new(piece) }}

func (p *piece) add(r *forecast.Result) error {
	answer := r.Answer
	answer.Adaptive = nil // appendExplanation writes it
	p.result = client.Result{Source: answer.Source, Target: answer.Target, ProbabilityEnding: answer.ProbabilityEnding, LastWeight: answer.LastWeight}
	if r.Err != nil {
		p.result.Error = new(problemOf(r.Err))
	} else {
		p.prediction = wire.Prediction(&answer)
		p.result.Prediction = &p.prediction
	}
	p.json.WriteByte(',')
	if err := json.MarshalWrite(&p.json, &p.result, jsonOptions); err != nil || r.Answer.Adaptive == nil {
		return err
	}
	p.json.Truncate(p.json.Len() - len("}"))
	p.json.Write(append(appendExplanation(append(p.json.AvailableBuffer(), `,"adaptive":`...), r.Answer.Adaptive), '}'))
	return nil
}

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
		pieces, err := encodeResults(results)
		for _, p := range pieces {
			if err == nil {
				_, err = w.Write(p.json.Bytes()[skip:])
			}
			skip = 0
			piecePool.Put(p)
		}
		return err
	})
}

// encodeResults uses all cores, since writing the numbers takes about as long as computing them.
func encodeResults(results []forecast.Result) ([]*piece, error) {
	pieces := make([]*piece, parallel.Pieces(len(results), resultsPerPiece))
	errs := make([]error, len(pieces))
	parallel.Ranges(len(results), resultsPerPiece, func(from, to int) {
		k := from / resultsPerPiece
		pieces[k] = piecePool.Get().(*piece)
		pieces[k].json.Reset()
		for i := from; i < to && errs[k] == nil; i++ {
			errs[k] = pieces[k].add(&results[i])
		}
	})
	return pieces, errors.Join(errs...)
}
