package store

import (
	"context"
	"io"

	"github.com/jackc/pgx/v5"
)

// CheckpointKind says what a checkpoint holds.
type CheckpointKind string

// The kinds of checkpoint.
const (
	OfView   CheckpointKind = "view"
	OfWriter CheckpointKind = "writer"
)

// checkpointsKept has two of a view, so that one is left when the newest step is taken back. A writer's is too large for that.
var checkpointsKept = map[CheckpointKind]int{OfView: 2, OfWriter: 1}

// Checkpoint names a stored checkpoint.
type Checkpoint struct {
	Position
	generation string
	kind       CheckpointKind
}

// ofCheckpoint selects the parts of the checkpoint that Checkpoint.key describes.
const ofCheckpoint = `snapshot_id = $1 AND generation = $2 AND kind = $3`

func (c Checkpoint) key() []any { return []any{c.Snapshot, c.generation, c.kind} }

// WriteCheckpoint stores what write writes as a checkpoint as of g.Ready, and
// deletes the older ones. Each part is its own transaction, so that it holds up
// no other; a checkpoint counts once its last part is there.
func (s *Store) WriteCheckpoint(ctx context.Context, g Generation, kind CheckpointKind, write func(io.Writer) error) error {
	w := &checkpointWriter{ctx: ctx, store: s, checkpoint: Checkpoint{g.Ready, g.GenerationID, kind}}
	if err := write(w); err != nil {
		return err
	}
	if err := w.flush(true); err != nil {
		return err
	}
	return s.transact(ctx, func(ctx context.Context, tx pgx.Tx) error {
		_, err := tx.Exec(ctx, `
			DELETE FROM checkpoints WHERE snapshot_id IN (SELECT s.id FROM snapshots s JOIN networks n ON n.id = s.network_id WHERE n.generation = $1)
			AND kind = $3
			AND (generation <> $1 OR step NOT IN (SELECT step FROM checkpoints WHERE generation = $1 AND kind = $3 AND last ORDER BY step DESC LIMIT $2))`,
			g.GenerationID, checkpointsKept[kind], kind)
		return err
	})
}

type checkpointWriter struct {
	ctx        context.Context
	store      *Store
	checkpoint Checkpoint
	part       int
	buffer     []byte
}

func (w *checkpointWriter) Write(data []byte) (written int, err error) {
	for written < len(data) && err == nil {
		n := min(len(data)-written, PageBytes-len(w.buffer))
		w.buffer = append(w.buffer, data[written:written+n]...)
		written += n
		if len(w.buffer) == PageBytes {
			err = w.flush(false)
		}
	}
	return written, err
}

func (w *checkpointWriter) flush(last bool) error {
	part, content := w.part, compress(w.buffer)
	w.part, w.buffer = part+1, w.buffer[:0]
	return w.store.transact(w.ctx, func(ctx context.Context, tx pgx.Tx) error {
		tag, err := execWithBlobs(ctx, tx, `
			INSERT INTO checkpoints (snapshot_id, generation, kind, step, part, last, content)
			SELECT id, $2, $3, step, $4, $5, $6 FROM snapshots WHERE id = $1 FOR KEY SHARE
			ON CONFLICT (snapshot_id, generation, kind, part) DO UPDATE SET last = excluded.last, content = excluded.content`,
			append(w.checkpoint.key(), part, last, content)...)
		if err == nil && tag.RowsAffected() == 0 {
			return ErrSuperseded
		}
		return err
	})
}

// Checkpoints returns a generation's checkpoints of one kind up to g.Ready, newest first.
func (s *Store) Checkpoints(ctx context.Context, g Generation, kind CheckpointKind) (checkpoints []Checkpoint, err error) {
	if g.Ready.Step == 0 {
		return nil, nil
	}
	err = s.call(ctx, func(ctx context.Context) error {
		rows, _ := s.pool.Query(ctx, `
			SELECT step, snapshot_id::text FROM checkpoints WHERE generation = $1 AND kind = $4 AND last AND step <= $2
			AND EXISTS (SELECT FROM snapshots WHERE id = $3) ORDER BY step DESC`, g.GenerationID, g.Ready.Step, g.Ready.Snapshot, kind)
		positions, err := pgx.CollectRows(rows, pgx.RowToStructByPos[Position])
		checkpoints = convertAll(positions, func(at Position) Checkpoint { return Checkpoint{at, g.GenerationID, kind} })
		return err
	})
	return checkpoints, err
}

// DeleteCheckpoint removes a checkpoint that cannot be read, so that another takes its place.
func (s *Store) DeleteCheckpoint(ctx context.Context, c Checkpoint) error {
	return s.transact(ctx, func(ctx context.Context, tx pgx.Tx) error {
		_, err := tx.Exec(ctx, `DELETE FROM checkpoints WHERE `+ofCheckpoint, c.key()...)
		return err
	})
}
