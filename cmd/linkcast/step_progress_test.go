package main

import (
	"io"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/linkcast/linkcast/client"
	"github.com/linkcast/linkcast/internal/servertest"
)

type writerFunc func(text string)

func (f writerFunc) Write(p []byte) (int, error) {
	f(string(p))
	return len(p), nil
}

func TestImportShowsTheStageOfALongStep(t *testing.T) {
	t.Parallel()
	hold, option := servertest.NewHold(t, "slow")
	s, file := servertest.Start(t, option), filepath.Join(t.TempDir(), "edges.txt")
	if err := os.WriteFile(file, []byte("a b\nb c\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	hold.Close()
	shown, open := false, sync.OnceFunc(hold.Open)
	status := run(t.Context(), []string{"import", file, "--network", "slow", "--server", s.URL}, io.Discard, writerFunc(func(line string) {
		shown = shown || line == "step 1: loading the snapshot\n"
		open()
	}))
	if status != 0 || !shown {
		t.Errorf("the status is %d, and the stage was shown: %v", status, shown)
	}
}

func TestALogGetsOneLineForEachStage(t *testing.T) {
	t.Parallel()
	var log strings.Builder
	con := &console{err: &log}
	con.stepProgress(client.Progress{Step: 2, Activity: "placing the nodes", StageDone: new(0.259)})
	con.stepProgress(client.Progress{Step: 2, Activity: "placing the nodes", StageDone: new(0.3)})
	con.stepProgress(client.Progress{Step: 2, Activity: "fitting the model"})
	if want := "step 2: placing the nodes, 25%\nstep 2: fitting the model\n"; log.String() != want {
		t.Errorf("the log is %q, want %q", &log, want)
	}
}
