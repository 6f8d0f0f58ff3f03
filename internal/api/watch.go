package api

import (
	"github.com/linkcast/linkcast/client"
	"github.com/linkcast/linkcast/internal/forecast"
	"github.com/linkcast/linkcast/internal/service"
)

func (a *api) putWatch(r *request) (reply, error) {
	body, err := r.openFile(a.MaxBody)
	if err != nil {
		return reply{}, err
	}
	var pairs [][2]string
	err = decodeJSON(body, func(d *decoder) error {
		return d.object([]field{{"pairs", required, d.pairs(&pairs, service.MaxWatched)}})
	})
	if err == nil {
		err = a.Service.Watch(r.Context(), r.network, pairs)
	}
	if err != nil {
		return reply{}, err
	}
	return a.getWatch(r)
}

func (a *api) getWatch(r *request) (reply, error) {
	if _, err := a.Service.Network(r.Context(), r.network); err != nil { // for a list set through another replica
		return reply{}, err
	}
	state, err := r.serving()
	if err != nil {
		return reply{}, err
	}
	results := forecastAll(r.Context(), state.View, state.Watch, forecast.Query{})
	head := client.WatchList{AsOf: asOf(state, 1), Pairs: state.Watch}
	return resultsReply(head, head.Step, state, results), nil
}
