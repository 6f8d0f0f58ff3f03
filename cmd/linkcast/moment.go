package main

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"time"

	"github.com/linkcast/linkcast/client"
)

// moment is a point in a network's past. The zero value is the present.
type moment struct {
	step int    // counted back from the newest if it is negative
	date string // as time.DateOnly
}

// UnmarshalText is called by kong.
func (m *moment) UnmarshalText(text []byte) error {
	if _, err := time.Parse(time.DateOnly, string(text)); err == nil {
		m.date = string(text)
		return nil
	}
	step, err := strconv.Atoi(string(text))
	if err != nil || step == 0 {
		return errors.New("give a step such as 12, a number of steps back such as -1, or a date such as 2026-03-16")
	}
	m.step = step
	return nil
}

// newestStep returns the newest step that was over at the moment. A date begins at midnight on the network's own clock.
func (m moment) newestStep(ctx context.Context, api *client.Client, network client.Network) (int, error) {
	switch {
	case m.step > 0:
		return m.step, nil
	case m.step <= -network.Step:
		return 0, fmt.Errorf("--as-of %d is before the first step; network %q is at step %d", m.step, network.Name, network.Step)
	case m.date == "":
		return network.Step + m.step, nil
	}
	reports, err := api.Reports(ctx, network.Name)
	if err != nil {
		return 0, err
	}
	reports = slices.DeleteFunc(reports, func(r client.Report) bool { return r.End.IsZero() || r.Status != client.Ready })
	if len(reports) == 0 {
		return 0, fmt.Errorf("the steps of network %q have no dates; give --as-of a step, from 1 to %d", network.Name, network.Step)
	}
	for _, report := range slices.Backward(reports) {
		if report.End.Format(time.DateTime) <= m.date+" 00:00:00" {
			return report.Step, nil
		}
	}
	return 0, fmt.Errorf("--as-of %s is before the end of the first dated step, which is %s", m.date, stepName(reports[0]))
}
