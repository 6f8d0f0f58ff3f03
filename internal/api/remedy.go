package api

import (
	"errors"
	"fmt"
	"net/url"
	"strings"

	"github.com/linkcast/linkcast/internal/fault"
	"github.com/linkcast/linkcast/internal/forecast"
)

// The layers below know no routes. What they report has a code, by which this file adds the request that helps.

// withRemedy completes a refusal of this request.
func (r *request) withRemedy(err error) error {
	network := r.network
	refusal, ok := errors.AsType[*fault.Error](err)
	if !ok {
		return err
	}
	var remedy string
	switch first := refusal.FirstStep; refusal.Code {
	case "unknown_network":
		remedy = "; GET /v1/networks lists them, and a first snapshot creates one"
	case "unknown_node":
		remedy = r.findingNode(refusal)
	case "invalid_model":
		if strings.HasSuffix(refusal.Detail, "switch the network to that model") {
			remedy = " with PATCH " + networkPath(network)
		}
	case "unknown_step":
		remedy = fmt.Sprintf("; GET %s/snapshots lists its steps", networkPath(network))
	case "not_newest_step":
		remedy = fmt.Sprintf(", or add and_later=true to take back all from step %d on", first)
	case "time_gap", "time_overlap":
		remedy = ", or add allow_gap=true if that is meant"
	case "step_failed":
		remedy = "; try it again with POST " + networkPath(network) + "/retry, or take it back with DELETE " + snapshotPath(network, first)
		if refusal.LastStep > first {
			remedy += "?and_later=true"
		}
	}
	return fault.New(refusal.Kind, refusal.Code, "%s%s", refusal.Detail, remedy)
}

// findingNode says how to find the node that was meant. The refusal begins with the parameter that names it.
func (r *request) findingNode(refusal *fault.Error) (remedy string) {
	parameter, _, _ := strings.Cut(refusal.Detail, ":")
	id := r.query.Get(parameter)
	if id == "" || r.served == nil {
		return ""
	}
	if r.served.ByStep {
		remedy = fmt.Sprint(", and as_of leaves out the snapshots after step ", r.served.Ready.Step)
	}
	switch near := r.served.View.NearID(id); {
	case near == strings.ReplaceAll(id, " ", "+"):
		return fmt.Sprintf("%s. Did you mean %.200q? In an address, + is written %%2B", remedy, near)
	case near != "":
		return fmt.Sprintf("%s. Did you mean %.200q?", remedy, near)
	case remedy != "":
		return remedy
	}
	return fmt.Sprintf(", and GET %s/nodes?q=%s searches them", networkPath(r.network), url.QueryEscape(fmt.Sprintf("%.40s", id)))
}

// warningText completes a warning about a step.
func warningText(w forecast.Warning, network string, step int) string {
	switch w.Code {
	case forecast.WarnSurprising:
		return w.Message + ". If it is incomplete or wrong, take it back with DELETE " + snapshotPath(network, step) + " and send it again"
	case forecast.WarnRepeated:
		return w.Message + ". If it was sent twice by mistake, take it back with DELETE " + snapshotPath(network, step)
	default:
		return w.Message
	}
}

// advice says that a network's model is losing, if it is, and gives the command that switches.
func advice(network string, model forecast.ModelName, s forecast.Standing) string {
	if !s.Losing {
		return ""
	}
	finding := fmt.Sprintf("the model %s has been doing worse than the baseline: its skill over the last %d steps is %.3f", model, s.Steps, s.Skill)
	if s.Alternative == "" {
		return finding
	}
	return fmt.Sprintf("%s; switch with: linkcast set %s --model %s", finding, network, s.Alternative)
}
