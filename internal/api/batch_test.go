package api

import (
	"context"
	"errors"
	"slices"
	"testing"

	"github.com/linkcast/linkcast/internal/forecast"
)

func TestABatchStopsAtTheChunkDuringWhichItsClientLeaves(t *testing.T) {
	t.Parallel()
	ctx, leave := context.WithCancel(t.Context())
	defer leave()
	pairs, computed := slices.Repeat([][2]string{{"a", "b"}}, maxBatch), 0
	err := forecastAll(ctx, forecast.NewView(forecast.DefaultSettings()), pairs, forecast.Query{})(func(results []forecast.Result) error {
		computed += len(results)
		leave()
		return nil
	})
	if !errors.Is(err, context.Canceled) || computed != chunkPairs {
		t.Errorf("got %v after %d pairs", err, computed)
	}
}
