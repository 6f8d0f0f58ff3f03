package api

import (
	"context"
	"math"
	"slices"
	"strconv"

	"github.com/linkcast/linkcast/client"
	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/fault"
	"github.com/linkcast/linkcast/internal/forecast"
	"github.com/linkcast/linkcast/internal/service"
)

const defaultTop = 20

// exactHeader repeats a ranking's exact, for a table that has no row to say it in.
const exactHeader = "Linkcast-Exact"

func (a *api) top(r *request) (reply, error) {
	query := forecast.TopQuery{
		Kind: forecast.TopNew, Node: r.query.Get("node"), Direction: forecast.TopDirection(r.query.Get("direction")),
		Horizon: r.horizon(1), Model: r.model(), MinProbability: r.minProbability(),
	}
	limit := defaultTop
	if query.MinProbability > 0 {
		query.Kind, limit = forecast.TopAny, allRows
	}
	if r.query.Has("kind") {
		query.Kind = forecast.TopKind(r.query.Get("kind"))
	}
	p := r.page(limit)
	query.Limit = p.needed()
	state, err := p.serving(func(state *service.State) int64 {
		return state.RankingBytes(query) + int64(min(p.limit, chunkPairs))*resultBytes
	})
	if err != nil {
		return reply{}, err
	}
	ranked, err := state.View.Rank(r.Context(), query, r.lease.Grow)
	if err != nil {
		return reply{}, err
	}
	rows, next := cut(p, ranked.Rows)

	var further []columns
	if query.Kind == forecast.TopEnding {
		further = append(further, endingColumn)
	}
	if query.MinProbability > 0 || p.limit == allRows { // its reader takes the table for the whole list
		further = append(further, constantColumn("exact", ranked.Exact), constantColumn("truncated", next != nil))
	}
	r.response.Header().Set(exactHeader, strconv.FormatBool(ranked.Exact))
	head := client.Ranking{AsOf: asOf(state, query.Horizon), Kind: client.Kind(query.Kind), Horizon: query.Horizon, Exact: ranked.Exact, Next: next}
	return resultsReply(head, head.Step, state, answerRows(r.Context(), ranked, rows), further...), nil
}

// minProbability is 0 only if the parameter is left out. A 0 that is given asks for all pairs, as the least positive number does.
func (r *request) minProbability() float64 {
	if !r.query.Has("min_probability") {
		return 0
	}
	text := r.query.Get("min_probability")
	p, err := strconv.ParseFloat(text, 64)
	if err != nil {
		r.note(fault.New(fault.Malformed, "invalid_min_probability", "min_probability is %.40q; it must be a number from 0 to 1, such as 0.05 for 5%%", text))
	}
	if p == 0 {
		return math.SmallestNonzeroFloat64
	}
	return p
}

// answerRows computes each chunk of results only when it is wanted, and none once ctx has ended.
func answerRows(ctx context.Context, ranked *forecast.Ranked, rows []engine.Ranked) resultSource {
	return func(send func([]forecast.Result) error) error {
		for chunk := range slices.Chunk(rows, chunkPairs) {
			if err := ctx.Err(); err != nil {
				return err
			}
			if err := send(ranked.Answer(chunk)); err != nil {
				return err
			}
		}
		return nil
	}
}
