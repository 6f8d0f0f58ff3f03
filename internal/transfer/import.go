// Package transfer moves whole networks between files and a server.
package transfer

import (
	"context"
	"fmt"
	"iter"
	"net/url"
	"strconv"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/linkcast/linkcast/client"
	"github.com/linkcast/linkcast/internal/forecast"
	"github.com/linkcast/linkcast/internal/graphio"
)

// Import brings a network on a server up to date with a series. It keeps no
// state of its own: what the server holds says where to continue.
type Import struct {
	Client   *client.Client
	Network  string
	Settings forecast.SettingsRequest // those not chosen stay as the network has them
	Steps    iter.Seq2[graphio.Step, error]
	// Windows says that the steps are cut from a log, so that the newest one on
	// the server may have gained links since it was sent.
	Windows bool
	// Append puts the steps after those that the network has, not at step 1.
	Append bool
	// Floating says that the first window opens at the log's first event, and so can only nearly follow the network's steps.
	Floating bool
	// AllowGap accepts any gap or overlap in time between the network's steps and these.
	AllowGap bool
	// Corrected says that the first release read the files otherwise.
	Corrected bool
	Events    Events
}

// Events is told how an import is going, from the goroutine that runs it.
type Events interface {
	// Skipped is a step that the server holds already.
	Skipped(step graphio.Step)
	// TookBack is a step whose window has grown. It will be sent again.
	TookBack(held client.Report)
	// Shifted is a step that is sent although it starts a little before or after the end of the network's last.
	Shifted(step graphio.Step, by time.Duration)
	// Sent is a step that forecasts now reflect.
	Sent(step graphio.Step, report client.Report)
}

// Run sends the steps that the server lacks, and returns the report of the
// network's newest step once forecasts reflect it.
func (im *Import) Run(ctx context.Context) (client.Report, error) {
	held, err := im.prepareNetwork(ctx)
	if err != nil {
		return client.Report{}, err
	}
	next, stop := iter.Pull2(im.Steps)
	defer stop()
	step, err, more := next()
	offset, resending := 0, false
	if im.Append && more && err == nil {
		offset, err = im.appendOffset(ctx, held, step)
	}
	for ; more && err == nil && offset+step.Number <= len(held); step, err, more = next() {
		stays, err := im.reconcile(ctx, held, offset+step.Number, step)
		if err != nil {
			return client.Report{}, err
		}
		if !stays {
			held, resending = held[:len(held)-1], true
			break
		}
		im.Events.Skipped(step)
	}
	if err != nil {
		return client.Report{}, err
	}
	var newest client.Report
	if len(held) > 0 {
		newest, err = im.Client.Await(ctx, im.Network, len(held))
		if err != nil {
			return newest, err
		}
	}
	if err := im.failure(newest); err != nil || !more {
		return newest, err
	}
	if !resending { // a window that has grown keeps its place in time
		if err := im.checkTime(newest, step); err != nil {
			return newest, err
		}
	}
	return im.send(ctx, offset, step, next)
}

// send posts first and the steps after it, encoding each while the server works on the one before.
func (im *Import) send(ctx context.Context, offset int, first graphio.Step, next func() (graphio.Step, error, bool)) (newest client.Report, err error) {
	type encoded struct {
		step graphio.Step
		body []byte
	}
	ctx, cancel := context.WithCancel(ctx)
	var encoder errgroup.Group
	defer encoder.Wait() //nolint:errcheck // returned below, unless sending fails first
	defer cancel()
	queue := make(chan encoded)
	encoder.Go(func() (err error) {
		defer close(queue)
		for step, more := first, true; more && err == nil; step, err, more = next() {
			body, err := encode(step)
			if err != nil {
				return err
			}
			select {
			case queue <- encoded{step, body}:
			case <-ctx.Done():
				return ctx.Err()
			}
		}
		return err
	})
	for item := range queue {
		number := offset + item.step.Number
		// checkTime has seen to the first step, and any later gap is the series' own, as in an export.
		newest, err = im.Client.PostFile(ctx, im.Network, item.body, url.Values{"step": {strconv.Itoa(number)}, "allow_gap": {"true"}})
		if err != nil {
			return newest, fmt.Errorf("%s: %w", describe(number, item.step.Label), err)
		}
		if err := im.failure(newest); err != nil {
			return newest, err
		}
		im.Events.Sent(item.step, newest)
	}
	return newest, encoder.Wait()
}

func (im *Import) failure(report client.Report) error {
	if report.Status != client.Failed {
		return nil
	}
	return fmt.Errorf("%s failed on the server: %s; try it again with linkcast retry %s, or take it back with linkcast undo %s %d, and import again",
		describe(report.Step, report.Label), report.Failure, im.Network, im.Network, report.Step)
}

func describe(step int, label string) string {
	if label == "" || label == fmt.Sprint(step) {
		return fmt.Sprintf("step %d", step)
	}
	return fmt.Sprintf("step %d (%.80q)", step, label)
}

// SeriesSteps gives a series the form of Import.Steps.
func SeriesSteps(series *graphio.Series) iter.Seq2[graphio.Step, error] {
	return func(yield func(graphio.Step, error) bool) {
		for step := range series.All() {
			if !yield(step, nil) {
				return
			}
		}
	}
}
