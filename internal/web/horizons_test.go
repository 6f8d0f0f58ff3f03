package web_test

import (
	"net/http"
	"testing"

	"github.com/linkcast/linkcast/internal/servertest"
)

func TestThePageDrawsAndScoresFurtherHorizons(t *testing.T) {
	t.Parallel()
	s := servertest.Start(t)
	s.Do(http.MethodPut, "/v1/networks/net", `{"model":"adaptive","keep_nodes":true}`).Want(http.StatusCreated)
	s.Load("net", servertest.SmallSeries(1, 11)...)

	p := open(t, s.URL, "#/networks/net/pair?source=n1&target=n2")
	p.see(".caption", "The model has been checked up to 4 steps ahead")
	p.visit("#/networks/net/record")
	p.see("dt", "Adaptive, over 10 steps")
	p.click("label", "Within 4 steps")
	p.see("dt", "Adaptive, over 6 steps")
	p.see(".caption", "a link within 4 steps")
}
