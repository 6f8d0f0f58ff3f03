package server_test

import (
	"testing"

	"github.com/linkcast/linkcast/internal/servertest"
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
