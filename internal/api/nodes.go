package api

import (
	"strconv"

	"github.com/linkcast/linkcast/client"
	"github.com/linkcast/linkcast/internal/forecast"
	"github.com/linkcast/linkcast/internal/service"
	"github.com/linkcast/linkcast/internal/wire"
)

const (
	defaultNodes = 20
	nodeRowBytes = 300 // a node that a list has found, and its copies
)

// outcomeBytes is the working memory for counting what came after an earlier step.
func (r *request) outcomeBytes(state *service.State) int64 {
	if !r.query.Has("as_of") {
		return 0
	}
	return changesBytes(state.Report)
}

func (a *api) node(r *request) (reply, error) {
	id := r.required("id")
	state, err := r.servingWith(r.read(r.outcomeBytes))
	if err != nil {
		return reply{}, err
	}
	answer, err := state.View.Node(id, r.model())
	return jsonReply(wire.NodeForecast(asOf(state, 1), answer)), err
}

func (a *api) listNodes(r *request) (reply, error) {
	p := r.page(defaultNodes)
	state, err := p.serving(r.outcomeBytes)
	if err == nil {
		err = r.lease.Grow(int64(min(p.needed(), state.View.Nodes())) * nodeRowBytes)
	}
	if err != nil {
		return reply{}, err
	}
	list, err := state.View.ListNodes(forecast.NodeQuery{Text: r.query.Get("q"), Order: forecast.NodeOrder(r.query.Get("sort")), Limit: p.needed(), Model: r.model()})
	if err != nil {
		return reply{}, err
	}
	found, next := cut(p, list.Nodes)
	document := client.NodeList{AsOf: asOf(state, 1), Model: client.Model(list.Model), Note: list.Note, Next: next, Nodes: wire.Nodes(found)}
	return listReply(document, func(t *table) { t.nodes(document, p.truncated(), r.query.Has("as_of")) }), nil
}

// nodes has further columns for the outcomes if they were asked for, which are blank until they are known.
func (t *table) nodes(list client.NodeList, truncated string, outcomes bool) {
	var further []string
	if outcomes {
		further = []string{"outcome_active", "outcome_links", "outcome_new_links"}
	}
	t.text("id", "present", "first_step", "last_step", "degree", "probability_active", "expected_links", "expected_new_links", "standard_error",
		"model", "step", "truncated").header(further...)
	for _, n := range list.Nodes {
		t.text(n.ID, strconv.FormatBool(n.Present)).integers(n.FirstStep, n.LastStep, n.Degree)
		t.numbers(n.ProbabilityActive, n.ExpectedLinks, n.ExpectedNewLinks, n.StandardError).text(string(list.Model)).integers(list.Step).text(truncated)
		if o := n.Outcome; o != nil {
			t.text(strconv.FormatBool(o.Active)).integers(o.Links, o.NewLinks)
		} else {
			t.blank(len(further))
		}
		t.end()
	}
}
