package linkcast_test

import (
	"context"
	"errors"
	"reflect"
	"strings"
	"sync"
	"testing"

	"github.com/linkcast/linkcast"
)

func networkOf(t *testing.T, o linkcast.Options, weeks int) *linkcast.Network {
	t.Helper()
	network, err := linkcast.New(o)
	for number := 1; err == nil && number <= weeks; number++ {
		_, err = network.Add(t.Context(), week(number))
	}
	if err != nil {
		t.Fatal(err)
	}
	return network
}

func errorOf[T linkcast.Report | linkcast.Forecast | []linkcast.Forecast | *linkcast.Network](_ T, err error) error {
	return err
}

func TestWrongInputIsRefusedByName(t *testing.T) {
	t.Parallel()
	plain, weighted := networkOf(t, linkcast.Options{}, 1), networkOf(t, linkcast.Options{Weighted: true}, 0)
	for names, err := range map[string]error{
		"model":      errorOf(linkcast.New(linkcast.Options{Model: "best"})),
		"PairMemory": errorOf(linkcast.New(linkcast.Options{PairMemory: -1})),
		"Edges[0]":   errorOf(weighted.Add(t.Context(), linkcast.Snapshot{Edges: []linkcast.Edge{{Source: "a", Target: "b", Weight: -1}}})),
		"Nodes[1]":   errorOf(plain.Add(t.Context(), linkcast.Snapshot{Nodes: []string{"a", ""}})),
		"horizon":    errorOf(plain.Forecast("a", "b", 0)),
		"limit":      errorOf(plain.Top(linkcast.TopQuery{Limit: 1001})),
	} {
		if !errors.Is(err, linkcast.ErrInvalid) || !strings.Contains(err.Error(), names) {
			t.Errorf("got %v, want ErrInvalid naming %s", err, names)
		}
	}
}

func TestACancelledAddChangesNothing(t *testing.T) {
	t.Parallel()
	const weeks = 15
	options := linkcast.Options{Model: linkcast.Adaptive}
	network := networkOf(t, options, weeks-1)
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := network.Add(ended, week(1)); !errors.Is(err, context.Canceled) || network.Steps() != weeks-1 {
		t.Fatalf("got %v at step %d", err, network.Steps())
	}

	var readers sync.WaitGroup
	readers.Go(func() {
		if _, err := network.Top(linkcast.TopQuery{}); err != nil {
			t.Error(err)
		}
	})
	report, err := network.Add(t.Context(), week(weeks))
	readers.Wait()
	if err != nil || report.Step != weeks || report.Edges != 2 || report.LogLoss <= 0 {
		t.Fatalf("got %+v, %v", report, err)
	}
	got, _ := network.Forecast("a", "d", 12)
	if want, _ := networkOf(t, options, weeks).Forecast("a", "d", 12); !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, want %+v", got, want)
	}
}
