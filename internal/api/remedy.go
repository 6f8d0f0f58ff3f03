package api

import (
	"errors"
	"fmt"
	"strings"

	"github.com/linkcast/linkcast/internal/fault"
)

// The layers below know no routes. What they report has a code, by which this file adds the request that helps.

// withRemedy completes a refusal that concerns the given network.
func withRemedy(err error, network string) error {
	refusal, ok := errors.AsType[*fault.Error](err)
	if !ok {
		return err
	}
	var remedy string
	switch first := refusal.FirstStep; refusal.Code {
	case "unknown_network":
		remedy = "; GET /v1/networks lists them, and a first snapshot creates one"
	case "unknown_step":
		remedy = fmt.Sprintf("; GET %s/snapshots lists its steps", networkPath(network))
	case "not_newest_step":
		remedy = fmt.Sprintf(", or add and_later=true to take back all from step %d on", first)
	case "step_failed":
		remedy = "; take it back with DELETE " + snapshotPath(network, first)
		if refusal.LastStep > first {
			remedy += "?and_later=true"
		}
	}
	return fault.New(refusal.Kind, refusal.Code, "%s%s", refusal.Detail, remedy)
}

// warningText completes a warning about a step.
func warningText(warning, network string) string {
	return strings.ReplaceAll(warning, networkPath("{name}"), networkPath(network))
}
