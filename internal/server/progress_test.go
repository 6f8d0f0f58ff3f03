package server_test

import (
	"fmt"
	"testing"

	"github.com/linkcast/linkcast/client"
	"github.com/linkcast/linkcast/internal/servertest"
)

func TestARunningStepShowsItsStageOnEveryReplica(t *testing.T) {
	t.Parallel()
	reached, proceed := make(chan string), make(chan struct{})
	database := servertest.NewDatabase(t)
	reader := database.Start(readOnly)
	writer := database.Start(servertest.OnStage(func(_, stage string) {
		select {
		case reached <- stage:
		case <-t.Context().Done():
		}
		select {
		case <-proceed:
		case <-t.Context().Done():
		}
	}))
	writer.Do("POST", "/v1/networks/net/snapshots", oneEdge, "Prefer", "wait=1").Want(202)

	for stage := <-reached; stage != "commit"; stage = <-reached {
		here := describe(writer).Progress
		if here == nil || here.Step != 1 || here.Stage != stage || here.Activity == stage || here.Relearning {
			t.Fatalf("at the end of the stage %s, the progress is %+v", stage, here)
		}
		if stage == "embed" {
			var there *client.Progress
			servertest.Eventually(t, "the other replica has heard of the stage", func() bool {
				there = describe(reader).Progress
				return there != nil && there.Stage == stage
			})
			same(t, "the step's start", there.StartedAt.String(), here.StartedAt.String())
		}
		proceed <- struct{}{}
	}
	for _, s := range []*servertest.Server{writer, reader} {
		d := describe(s)
		same(t, "the step and its progress after the commit", fmt.Sprint(d.Step, d.Progress), "1 <nil>")
	}
}
