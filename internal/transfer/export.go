package transfer

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"

	"github.com/klauspost/compress/gzip"

	"github.com/linkcast/linkcast/client"
	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/wire"
)

// exportAttempts bounds how often an export starts again because steps were taken back.
const exportAttempts = 3

var errChanged = errors.New("steps or settings were changed during the export; try again")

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
	// Unfinished counts the last of them that are pending or failed. They have only the coordinates that were supplied.
	Unfinished int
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
	result := Exported{Steps: len(reports)}
	if first := slices.IndexFunc(reports, func(r client.Report) bool { return r.Status != client.Ready }); first >= 0 {
		result.Unfinished = len(reports) - first
	}
	err = ex.writeSteps(ctx, w, reports)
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
		snapshot, err := ex.fetch(ctx, report, wire.Kind(network.Settings))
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
	after, err := ex.Client.Network(ctx, ex.Network)
	if err == nil && !reflect.DeepEqual(after.Settings, network.Settings) {
		return errChanged
	}
	return err
}

// fetch returns a step as it can be sent again, with the coordinates that it used, or until it is ready those that came with it.
func (ex *Export) fetch(ctx context.Context, report client.Report, kind graph.Kind) (client.Snapshot, error) {
	stored, err := storedGraph(ctx, ex.Client, ex.Network, report.Step, kind)
	if err != nil {
		return client.Snapshot{}, err
	}
	snapshot := wire.Snapshot(stored)
	snapshot.Step, snapshot.Label = report.Step, report.Label
	snapshot.Start, snapshot.End, snapshot.TimeZone = report.Start, report.End, report.TimeZone
	coordinates := ex.Client.Embedding
	if report.Status != client.Ready {
		coordinates = ex.Client.SuppliedEmbedding
	}
	embedding, err := coordinates(ctx, ex.Network, report.Step)
	if p, refused := errors.AsType[*client.Problem](err); refused && p.Code == "no_supplied_embedding" {
		return snapshot, nil
	}
	snapshot.Embedding = &embedding
	return snapshot, err
}
