package transfer

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/klauspost/compress/gzip"

	"github.com/linkcast/linkcast/client"
	"github.com/linkcast/linkcast/internal/wire"
)

// exportAttempts bounds how often an export starts again because steps were taken back.
const exportAttempts = 3

var errChanged = errors.New("steps were taken back or replaced during the export; try again")

// Export writes a network as it stood at one moment. Steps that arrive
// meanwhile are left out; if one that it covers is taken back, it starts again.
type Export struct {
	Client   *client.Client
	Network  string
	Progress func(done, total int) // optional
}

// Exported says what an export holds.
type Exported struct {
	Steps int
	// Failed is the step, if any, that could not be computed. It and those after it are left out.
	Failed *client.Report
}

// ToFile writes the export, with gzip if the name ends in .gz. The file appears
// whole or not at all, and only its owner may read it.
func (ex *Export) ToFile(ctx context.Context, path string) (Exported, error) {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		if info, err := os.Stat(target); err == nil && !info.Mode().IsRegular() {
			return Exported{}, fmt.Errorf("%s is not a regular file; name one, or leave the name out to write to standard output", path)
		}
		path = target
	}
	return ex.staged(ctx, filepath.Dir(path), strings.HasSuffix(strings.ToLower(path), ".gz"), func(f *os.File) error {
		if err := errors.Join(f.Sync(), f.Close()); err != nil {
			return err
		}
		return os.Rename(f.Name(), path)
	})
}

// To writes the export to w, once all of it is in hand.
func (ex *Export) To(ctx context.Context, w io.Writer) (Exported, error) {
	return ex.staged(ctx, "", false, func(f *os.File) error {
		if _, err := f.Seek(0, io.SeekStart); err != nil {
			return err
		}
		_, err := io.Copy(w, f)
		return err
	})
}

// staged writes the export to a temporary file in dir, and hands that to deliver.
func (ex *Export) staged(ctx context.Context, dir string, compress bool, deliver func(*os.File) error) (result Exported, err error) {
	attempt := func() error {
		f, err := os.CreateTemp(dir, ".linkcast-export-")
		if err != nil {
			return err
		}
		defer os.Remove(f.Name())
		defer f.Close()
		if compress {
			packed := gzip.NewWriter(f)
			result, err = ex.write(ctx, packed)
			if err == nil {
				err = packed.Close()
			}
		} else {
			result, err = ex.write(ctx, f)
		}
		if err != nil {
			return err
		}
		return deliver(f)
	}
	for range exportAttempts {
		err = attempt()
		if !errors.Is(err, errChanged) {
			break
		}
	}
	return result, err
}

func (ex *Export) write(ctx context.Context, w io.Writer) (Exported, error) {
	// The settings are read between two listings that agree, so they are those of the steps.
	reports, err := ex.Client.Reports(ctx, ex.Network)
	if err != nil {
		return Exported{}, err
	}
	result, err := ex.settle(ctx, reports)
	if err == nil {
		reports = reports[:result.Steps]
		err = ex.writeSteps(ctx, w, reports)
	}
	if ctx.Err() != nil {
		return result, ctx.Err()
	}
	if _, refused := errors.AsType[*client.Problem](err); err != nil && !refused {
		return result, err
	}
	after, listErr := ex.Client.Reports(ctx, ex.Network)
	if listErr != nil {
		return result, listErr
	}
	if !slices.EqualFunc(reports, after[:min(len(reports), len(after))], func(a, b client.Report) bool {
		return a.Digest == b.Digest && a.ReceivedAt.Equal(b.ReceivedAt)
	}) {
		return result, errChanged
	}
	return result, err
}

// settle waits for the listed steps to be computed, and counts those that were.
func (ex *Export) settle(ctx context.Context, reports []client.Report) (Exported, error) {
	if len(reports) == 0 {
		return Exported{}, nil
	}
	last, err := ex.Client.Await(ctx, ex.Network, reports[len(reports)-1].Step)
	if last.Status == client.Failed {
		return Exported{Steps: last.Step - 1, Failed: &last}, err
	}
	return Exported{Steps: len(reports)}, err
}

func (ex *Export) writeSteps(ctx context.Context, w io.Writer, reports []client.Report) error {
	network, err := ex.Client.Network(ctx, ex.Network)
	if err != nil {
		return err
	}
	watched, err := ex.Client.WatchList(ctx, ex.Network)
	if err != nil {
		return err
	}
	out := json.NewEncoder(w)
	out.SetEscapeHTML(false)
	err = out.Encode(Manifest{Format: archiveFormat, Version: archiveVersion, Network: ex.Network, Settings: network.Settings.Request(), Watch: watched.Pairs, Steps: len(reports)})
	if err != nil {
		return err
	}
	for _, report := range reports {
		snapshot, err := ex.fetch(ctx, report)
		if err != nil {
			return err
		}
		if err := out.Encode(snapshot); err != nil {
			return err
		}
		if ex.Progress != nil {
			ex.Progress(report.Step, len(reports))
		}
	}
	return nil
}

// fetch returns a step as it can be sent again, with the coordinates that it used.
func (ex *Export) fetch(ctx context.Context, report client.Report) (client.Snapshot, error) {
	stored, err := storedGraph(ctx, ex.Client, ex.Network, report.Step)
	if err != nil {
		return client.Snapshot{}, err
	}
	embedding, err := ex.Client.Embedding(ctx, ex.Network, report.Step)
	snapshot := wire.Snapshot(stored)
	snapshot.Step, snapshot.Label, snapshot.Embedding = report.Step, report.Label, &embedding
	return snapshot, err
}
