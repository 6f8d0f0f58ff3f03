package main

import (
	"fmt"
	"strings"
	"testing"

	"github.com/linkcast/linkcast/client"
	"github.com/linkcast/linkcast/internal/servertest"
)

// flickering is a log in which each pair links at every other step, so that a model that trusts persistence loses to the baseline.
func flickering() string {
	log := "source,target,step\n"
	for step := 1; step <= 14; step++ {
		for i := range 12 {
			log += fmt.Sprintf("n%d,n%d,%d\n", i, (i+1+step%2)%12, step)
		}
	}
	return log
}

func TestALosingModelIsToldOfAndTheCommandThatIsGivenSwitchesIt(t *testing.T) {
	t.Parallel()
	s := servertest.Start(t)
	linkcast, log := against(t, s), tempFile(t, "log.csv", flickering())
	out := linkcast("import", log, "--network", "n").want(0, "worse than the baseline").out
	_, command, _ := strings.Cut(out, "switch with: linkcast ")
	invoke(t, strings.Fields(command)...).want(0, "has changed its model from closed_form to adaptive.")
	linkcast("import", log, "--network", "direct", "--model", "adaptive").want(0)
	if got, want := s.AllForecasts("n", 0), s.AllForecasts("direct", 0); got != want {
		t.Errorf("after the switch the forecasts are %.300s, want %.300s", got, want)
	}
}

func TestSetChangesOnlyWhatIsNamed(t *testing.T) {
	t.Parallel()
	s := servertest.Start(t)
	linkcast := against(t, s)
	settings := func() client.Settings { return servertest.Decode[client.Network](s.Get("/v1/networks/n")).Settings }
	linkcast("import", tempFile(t, "one.txt", "a b\nb c\n"), "--network", "n", "--keep-nodes").want(0)
	linkcast("set", "n", "--omega1", "0.9", "--omega2", "0.5", "--lambda", "2").want(0)
	linkcast("set", "n", "--fit", "paper").want(0)
	if got := settings(); !got.KeepNodes || got.EWMABeta != 0.01 || got.Parameters == nil {
		t.Errorf("got %+v", got)
	}
	linkcast("set", "n", "--unpin", "--keep-nodes=false").want(0)
	if got := settings(); got.KeepNodes || got.Fit != "paper" || got.Parameters != nil {
		t.Errorf("got %+v", got)
	}
	linkcast("set", "n").want(exitUsage, "name a setting")
	linkcast("set", "n", "--omega1", "0.9").want(exitFailure, "pin all three")
	linkcast("set", "n", "--directed").want(exitFailure, "directed")
	linkcast("set", "other", "--model", "adaptive").want(exitFailure, "no network")
}

func TestAFailedStepIsExportedAndCanBeRetried(t *testing.T) {
	t.Parallel()
	s := servertest.Start(t)
	linkcast := against(t, s)
	s.Load("n", `{"edges":[["a","b"]]}`)
	s.Database.Exec(`
		CREATE FUNCTION fail() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN NEW.status = 'failed'; NEW.failure = 'a passing fault'; RETURN NEW; END $$;
		CREATE TRIGGER fail BEFORE INSERT ON snapshots FOR EACH ROW WHEN (NEW.step = 2) EXECUTE FUNCTION fail()`)
	s.Do("POST", "/v1/networks/n/import?first_step=2", "source,target,step\nb,c,1\nc,d,2\n", "Content-Type", "text/csv").Want(202)
	s.Database.Exec(`DROP TRIGGER fail ON snapshots`)
	export := linkcast("export", "--network", "n").want(0, "up to step 3", "from 2 on are pending or have failed").out
	linkcast("import", tempFile(t, "n.jsonl", export), "--network", "copy").want(0, "at step 3")
	linkcast("retry", "n").want(0, "at step 3")
	const pair = "/probability?source=b&target=c"
	if got, want := servertest.Decode[client.Forecast](s.Get("/v1/networks/copy"+pair)), servertest.Decode[client.Forecast](s.Get("/v1/networks/n"+pair)); got.Probability != want.Probability {
		t.Errorf("the copy says %v, and the retried network %v", got.Probability, want.Probability)
	}
}
