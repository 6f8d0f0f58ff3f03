package forecast

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"

	"github.com/linkcast/linkcast/internal/blockio"
	"github.com/linkcast/linkcast/internal/engine"
	"github.com/linkcast/linkcast/internal/format"
	"github.com/linkcast/linkcast/internal/linkstats"
)

// A checkpoint is a whole View as a blockio stream: the version, a checkpointHead
// as JSON, the models' state, the baseline, the ids, the engine's history, and
// the directions and weights if there are any.

// checkpointHead holds the small parts of a view.
type checkpointHead struct {
	Settings Settings
	Report   *Report
	Recent   []checkpointStatistics
}

type checkpointStatistics struct {
	Edges, Nodes int
	Repeated     bool
	Scores       map[ModelName]*Score
}

// WriteCheckpoint writes all of the view, so that ReadCheckpoint can restore it
// without the steps that led to it.
func (v *View) WriteCheckpoint(out io.Writer) error {
	head := checkpointHead{Settings: v.settings, Report: v.report}
	for _, s := range v.recent {
		head.Recent = append(head.Recent, checkpointStatistics{s.edges, s.nodes, s.repeated, s.scores})
	}
	encoded, err := json.Marshal(head)
	if err != nil {
		return err
	}
	w := blockio.NewWriter(out)
	w.Int(format.CheckpointView)
	w.Bytes(encoded)
	w.Bytes(v.state)
	v.baseline.Encode(w)
	w.Int(len(v.names.ids))
	for _, id := range v.names.ids {
		w.Bytes([]byte(id))
	}
	v.history.Encode(w)
	if v.links != nil {
		if err := v.links.Encode(w); err != nil {
			return err
		}
	}
	return w.Close()
}

// CheckpointBytes is about the most that WriteCheckpoint writes.
func (v *View) CheckpointBytes() int64 {
	const headBytes = 64 << 10
	bytes := headBytes + int64(len(v.state)) + v.names.bytes + v.history.EncodedBytes()
	if v.links != nil {
		bytes += v.links.Bytes()
	}
	return bytes
}

// ReadCheckpoint restores a view to the bit, in time linear in its size. It refuses
// a checkpoint that is damaged, of another version, or of other settings; the
// caller can then replay the stored steps instead.
func ReadCheckpoint(in io.Reader, settings Settings) (*View, error) {
	r := blockio.NewReader(in)
	v, err := readCheckpointHead(r, settings)
	if err == nil {
		err = v.readCheckpointBody(r)
	}
	if err != nil {
		return nil, fmt.Errorf("reading a checkpoint: %w", err)
	}
	return v, nil
}

func readCheckpointHead(r *blockio.Reader, settings Settings) (*View, error) {
	if version := r.Int(); r.Err() == nil && version != format.CheckpointView {
		return nil, fmt.Errorf("it has version %d, and this release reads only %d", version, format.CheckpointView)
	}
	var head checkpointHead
	if err := json.Unmarshal(r.Bytes(), &head); err != nil {
		return nil, errors.Join(r.Err(), err)
	}
	if !head.Settings.Equal(settings) {
		return nil, errors.New("it was written under other settings")
	}
	v := &View{settings: settings, report: head.Report}
	for _, s := range head.Recent {
		v.recent = append(v.recent, statistics{edges: s.Edges, nodes: s.Nodes, repeated: s.Repeated, scores: s.Scores})
	}
	return v, nil
}

func (v *View) readCheckpointBody(r *blockio.Reader) (err error) {
	state := r.Bytes()
	v.baseline = engine.DecodeBaseline(r)
	ids := make([]string, r.Int())
	for i := range ids {
		ids[i] = string(r.Bytes())
	}
	v.names = new(names)
	v.names.add(ids)
	v.history, err = engine.DecodeHistory(r, v.settings.engine())
	if err == nil && v.settings.newLinks() != nil {
		v.links, err = linkstats.Decode(r, v.settings.Kind(), v.Step())
	}
	if err != nil {
		return err
	}
	if err := r.Close(); err != nil {
		return err
	}
	return v.open(state)
}
