package api

import (
	"context"
	"runtime"
	"slices"

	"github.com/linkcast/linkcast/client"
	"github.com/linkcast/linkcast/internal/forecast"
	"github.com/linkcast/linkcast/internal/period"
	"github.com/linkcast/linkcast/internal/service"
)

const (
	maxBatch    = 100_000
	resultBytes = 2000 // about what one result takes with its reasons, and their JSON
)

// chunkPairs is how many pairs of a batch are computed and sent at a time: a few pieces for each core.
var chunkPairs = 4 * resultsPerPiece * min(runtime.GOMAXPROCS(0), 8)

// readBatch takes the query, min_step and as_of from the body or the address.
func (r *request) readBatch() (pairs [][2]string, query forecast.Query, read service.Read, err error) {
	body, err := r.openFile(r.api.MaxBody)
	if err != nil {
		return nil, query, read, err
	}
	var (
		minStep int
		moment  period.Moment
	)
	r.note(decodeJSON(body, func(d *decoder) error {
		return d.object([]field{
			{"pairs", required, d.pairs(&pairs, maxBatch)},
			{"horizon", optional, d.integer(&query.Horizon, "horizon", 1, forecast.MaxHorizon)},
			{"model", optional, d.model(&query.Model)},
			{"min_step", optional, d.integer(&minStep, "min_step", 0, maxStep)},
			{"as_of", optional, d.moment(&moment)},
		})
	}))
	query.Horizon = max(1, agreed(r, "horizon", r.horizon(0), query.Horizon))
	query.Model = agreed(r, "model", r.model(), query.Model)
	read = r.read(func(*service.State) int64 { return int64(min(len(pairs), chunkPairs)) * resultBytes })
	read.MinStep, read.AsOf = max(read.MinStep, minStep), agreed(r, "as_of", read.AsOf, moment)
	return pairs, query, read, r.err
}

func (a *api) probabilities(r *request) (reply, error) {
	pairs, query, read, err := r.readBatch()
	if err != nil {
		return reply{}, err
	}
	state, err := r.servingWith(read)
	if err != nil {
		return reply{}, err
	}
	head := client.Batch{AsOf: asOf(state, query.Horizon), Horizon: query.Horizon}
	return resultsReply(head, head.Step, state, forecastAll(r.Context(), state.View, pairs, query)), nil
}

// forecastAll computes each chunk of results only when it is wanted, and none once
// ctx has ended. It names the pair of every result, also of one that failed.
func forecastAll(ctx context.Context, view *forecast.View, pairs [][2]string, query forecast.Query) resultSource {
	return func(send func([]forecast.Result) error) error {
		if len(pairs) == 0 {
			_, err := view.ForecastAll(nil, query) // which checks the query
			return err
		}
		for chunk := range slices.Chunk(pairs, chunkPairs) {
			if err := ctx.Err(); err != nil {
				return err
			}
			results, err := view.ForecastAll(chunk, query)
			if err != nil {
				return err
			}
			for i, pair := range chunk {
				results[i].Answer.Source, results[i].Answer.Target = pair[0], pair[1]
			}
			if err := send(results); err != nil {
				return err
			}
		}
		return nil
	}
}
