package server_test

import (
	"fmt"
	"testing"

	"github.com/linkcast/linkcast/internal/servertest"
	"github.com/linkcast/linkcast/internal/simulate"
	"github.com/linkcast/linkcast/internal/testenv"
)

const (
	netPath  = "/v1/networks/net"
	adaptive = `{"model":"adaptive"}`
)

// damageEarlySteps makes a replay from the first step impossible.
const damageEarlySteps = `UPDATE snapshots SET embedding = '\x0100' WHERE step <= 16`

func TestCheckpointsShortenALoadAndChangeNoAnswer(t *testing.T) {
	t.Parallel()
	s, series := servertest.Start(t), servertest.SmallSeries(1, 34)
	s.Do("PUT", netPath, adaptive).Want(201)
	s.Load("net", series[:31]...)
	atStep31 := s.AllForecasts("net", 0)
	s.Load("net", series[31:33]...)
	atStep33 := s.AllForecasts("net", 0)
	s.Load("net", series[33])
	want := s.AllForecasts("net", 0)
	s.Stop()
	s.Database.Exec(`CREATE TABLE saved AS TABLE checkpoints`)

	for _, c := range []struct{ name, damage string }{
		{"missing", `DELETE FROM checkpoints`},
		{"damaged", `UPDATE checkpoints SET content = set_byte(content, 100, 255 - get_byte(content, 100))`},
		{"cut short", `UPDATE checkpoints SET content = substring(content FOR 200)`},
		{"of another step", `UPDATE checkpoints SET content = (SELECT content FROM saved WHERE step <> checkpoints.step)`},
		{"sound, and the only way to load", damageEarlySteps},
	} {
		s.Database.Exec(`DELETE FROM checkpoints; INSERT INTO checkpoints TABLE saved; ` + c.damage)
		s = s.Restart()
		same(t, "forecasts with a checkpoint that is "+c.name, s.AllForecasts("net", 0), want)
		s.Stop()
	}

	s = s.Restart()
	s.Do("DELETE", netPath+"/snapshots/34", "").Want(204)
	same(t, "forecasts after a take-back", s.AllForecasts("net", 0), atStep33)
	s.Do("DELETE", netPath+"/snapshots/32?and_later=true", "").Want(204)
	same(t, "forecasts after the newest checkpoint's step was taken back", s.AllForecasts("net", 0), atStep31)
	s.Load("net", series[31:]...)
	same(t, "forecasts of steps computed from a checkpoint", s.AllForecasts("net", 0), want)
}

func TestTheFirstStepAfterARestartStartsFromTheWritersCheckpoint(t *testing.T) {
	t.Parallel()
	testenv.SkipUnlessLong(t)
	const steps, stored = 48, `EXISTS (SELECT FROM checkpoints WHERE kind = 'writer' AND last)`
	var series []string
	for snapshot := range simulate.Series(simulate.Config{Nodes: 2100, Steps: steps + 1, MeanDegree: 2, Absence: 0.01}) {
		series = append(series, servertest.SnapshotJSON(snapshot, 0))
	}
	s := servertest.Start(t)
	s.Load("net", series[:steps]...)
	servertest.Eventually(t, "the checkpoint is stored", func() bool { return s.Database.Holds(stored) })
	nextStep := func() string {
		s.Load("net", series[steps])
		ranking := s.Get(netPath + "/top").Want(200).Body
		s.Do("DELETE", fmt.Sprint(netPath, "/snapshots/", steps+1), "").Want(204)
		return ranking
	}
	want := nextStep()
	for _, damaged := range []bool{false, true} {
		if damaged {
			s.Database.Exec(`DELETE FROM checkpoints WHERE kind = 'writer' AND part = 3`)
		}
		s = s.Restart()
		same(t, "the step after a restart", nextStep(), want)
		same(t, "whether the checkpoint is kept", fmt.Sprint(s.Database.Holds(stored)), fmt.Sprint(!damaged))
	}
}
