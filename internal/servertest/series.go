package servertest

import (
	"encoding/json"
	"fmt"
	"net/http"

	"github.com/linkcast/linkcast/internal/simulate"
)

// SmallNodes is the size of the networks of SmallSeries.
const SmallNodes = 30

// SmallSeries returns simulated snapshots as JSON without a step. Their nodes are n1, n2 and so on.
func SmallSeries(seed uint64, steps int) []string {
	var bodies []string
	for snapshot := range simulate.Series(simulate.Config{Nodes: SmallNodes, Steps: steps, Seed: seed, Absence: 0.05, Omega1: 0.8}) {
		bodies = append(bodies, SnapshotJSON(snapshot, 0))
	}
	return bodies
}

// Load posts snapshots one after another, each of which must be new.
func (c Client) Load(network string, snapshots ...string) {
	c.tb.Helper()
	for _, snapshot := range snapshots {
		c.Post(network, snapshot).Want(http.StatusCreated)
	}
}

// AllForecasts returns, as JSON, the step, parameters and forecasts of every
// pair of a SmallSeries, from minStep or later. Equal networks give equal text.
func (c Client) AllForecasts(network string, minStep int) string {
	c.tb.Helper()
	var pairs [][2]string
	for i := range SmallNodes {
		for j := range i {
			pairs = append(pairs, [2]string{fmt.Sprint("n", i+1), fmt.Sprint("n", j+1)})
		}
	}
	list, _ := json.Marshal(pairs)
	answer := Decode[struct {
		Step                int
		Parameters, Results json.RawMessage
	}](c.Do(http.MethodPost, "/v1/networks/"+network+"/probabilities", fmt.Sprintf(`{"pairs":%s,"min_step":%d}`, list, minStep)).Want(http.StatusOK))
	return fmt.Sprintf(`{"step":%d,"parameters":%s,"results":%s}`, answer.Step, answer.Parameters, answer.Results)
}
