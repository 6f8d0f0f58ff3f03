package linkcast_test

import (
	"errors"
	"reflect"
	"testing"

	"github.com/linkcast/linkcast"
)

func TestUnexpectedLinksHaveTheForecastsOfTheStepBefore(t *testing.T) {
	t.Parallel()
	network := networkOf(t, linkcast.Options{Model: linkcast.Adaptive, KeepNodes: true}, 7)
	surprise, _ := network.Forecast("a", "c", 1)
	loss, _ := network.Forecast("c", "d", 1)
	edges := []linkcast.Edge{{Source: "a", Target: "b"}, {Source: "b", Target: "c"}, {Source: "a", Target: "c"}, {Source: "a", Target: "e"}}
	if _, err := network.Add(t.Context(), linkcast.Snapshot{Edges: edges}); err != nil {
		t.Fatal(err)
	}
	if appeared, err := network.Unexpected(linkcast.UnexpectedQuery{}); err != nil || len(appeared) != 2 || !reflect.DeepEqual(appeared[0], surprise) {
		t.Errorf("got %+v and %v, want two links, the first %+v", appeared, err, surprise)
	}
	if ended, err := network.Unexpected(linkcast.UnexpectedQuery{Ended: true}); err != nil || !reflect.DeepEqual(ended, []linkcast.Forecast{loss}) {
		t.Errorf("got %+v and %v, want %+v", ended, err, loss)
	}
	quieting := network.Quieting(10)
	if first, err := network.Node(quieting[0].ID); err != nil || len(quieting) != 4 || first != quieting[0] {
		t.Errorf("the active nodes are %+v, and the first alone is %+v: %v", quieting, first, err)
	}
}

func TestAYoungNetworkHasNoUnexpectedLinksAndRefusesWrongQuestions(t *testing.T) {
	t.Parallel()
	for weeks := range 2 {
		network := networkOf(t, linkcast.Options{}, weeks)
		if changes, err := network.Unexpected(linkcast.UnexpectedQuery{}); err != nil || len(changes) > 0 || len(network.Growing(9)) != 4*weeks {
			t.Errorf("after %d weeks: got %+v and %v, and the nodes %+v", weeks, changes, err, network.Growing(9))
		}
		if _, err := network.Unexpected(linkcast.UnexpectedQuery{Limit: -1}); !errors.Is(err, linkcast.ErrInvalid) {
			t.Errorf("a negative limit gives %v", err)
		}
		if _, err := network.Node("z"); !errors.Is(err, linkcast.ErrUnknownNode) {
			t.Errorf("an unknown node gives %v", err)
		}
	}
}
