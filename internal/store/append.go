package store

import (
	"context"
	"errors"

	"github.com/jackc/pgx/v5"

	"github.com/linkcast/linkcast/internal/fault"
	"github.com/linkcast/linkcast/internal/forecast"
	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/parallel"
)

// Packed is a snapshot in its stored form, which is several times smaller.
type Packed struct {
	label, digest string
	kind          graph.Kind
	nodes, edges  int
	intake        Intake
	content       []byte
}

// Pack prepares a snapshot for Append.
func Pack(s *graph.Snapshot, label string, intake Intake) Packed {
	p := Packed{label: label, kind: s.Kind, nodes: len(s.Nodes), edges: s.Links(), intake: intake}
	parallel.Do(func() { p.content = encodeSnapshot(s) }, func() { p.digest = s.Digest() })
	return p
}

// Bytes is the size of the packed content.
func (p Packed) Bytes() int64 { return int64(len(p.content)) }

// Size is the number of nodes plus edges.
func (p Packed) Size() int64 { return int64(p.nodes + p.edges) }

// Batch is one or more consecutive snapshots for a network.
type Batch struct {
	Network        string
	FirstStep      int    // 0 means the next one
	IdempotencyKey string // optional; stands for the first snapshot
	Snapshots      []Packed
	Continuity     Continuity // of the first new snapshot with the step before it
	MaxNetworks    int
	// Admit may refuse the snapshots that are not stored yet. It is called with
	// the network held, and not at all for a pure repeat.
	Admit func(n Network, fresh []Packed) error
}

// Receipt says what Append did.
type Receipt struct {
	Last  Record // of the batch's last snapshot
	Added int    // snapshots that were not stored before
}

// Append stores a batch, with the job that will compute it, or nothing.
// Snapshots that are already stored at their steps are passed over. A missing
// network is created with the default settings for its snapshots' kind.
func (s *Store) Append(ctx context.Context, b Batch) (r Receipt, err error) {
	err = s.transactOn(ctx, b.Network, func(ctx context.Context, tx pgx.Tx) error {
		b := b // since this may be run again
		kind := b.Snapshots[0].kind
		n, _, err := touchOrCreate(ctx, tx, b.Network, DefaultSettings(kind), b.MaxNetworks)
		if err != nil {
			return err
		}
		if kind != n.Settings.Kind() {
			return fault.New(fault.Conflict, "settings_conflict", "the settings of network %q changed while the snapshot was read; send it again", n.Name)
		}
		b.FirstStep, err = b.place(ctx, tx, n)
		if err != nil {
			return err
		}
		repeats, err := b.countRepeats(ctx, tx, n)
		if err != nil {
			return err
		}
		r.Added = len(b.Snapshots) - repeats
		if r.Added > 0 {
			if err := s.insert(ctx, tx, n, b, repeats); err != nil {
				return err
			}
		}
		r.Last, err = readRecord(ctx, tx, n.Name, b.FirstStep+len(b.Snapshots)-1)
		return err
	})
	return r, err
}

// DefaultSettings are those of a network that a snapshot of some kind creates.
func DefaultSettings(kind graph.Kind) forecast.Settings {
	s := forecast.DefaultSettings()
	s.Directed, s.Weighted, s.Bipartite = kind.Directed, kind.Weighted, kind.Bipartite
	return s
}

// place returns the step of the batch's first snapshot.
func (b Batch) place(ctx context.Context, tx pgx.Tx, n Network) (int, error) {
	if b.IdempotencyKey != "" {
		if step, err := b.placeByKey(ctx, tx, n); !errors.Is(err, pgx.ErrNoRows) {
			return step, err
		}
	}
	switch next := n.LastStep + 1; {
	case b.FirstStep == 0:
		return next, nil
	case b.FirstStep > next:
		return 0, fault.New(fault.Conflict, "step_gap", "step is %d, but the next step of network %q is %d; send the steps in order", b.FirstStep, n.Name, next)
	default:
		return b.FirstStep, nil
	}
}

func (b Batch) placeByKey(ctx context.Context, tx pgx.Tx, n Network) (step int, err error) {
	var digest string
	err = tx.QueryRow(ctx, `SELECT step, digest FROM snapshots WHERE network_id = $1 AND idempotency_key = $2`, n.ID, b.IdempotencyKey).Scan(&step, &digest)
	if err == nil && (digest != b.Snapshots[0].digest || b.FirstStep != 0 && b.FirstStep != step) {
		err = fault.New(fault.Conflict, "idempotency_key_reused", "this Idempotency-Key came with another request, which became step %d; use a new key for each snapshot", step)
	}
	return step, err
}

// countRepeats counts the leading snapshots whose steps exist, which must hold the same content.
func (b Batch) countRepeats(ctx context.Context, tx pgx.Tx, n Network) (int, error) {
	if b.FirstStep > n.LastStep {
		return 0, nil
	}
	var digests []string
	err := tx.QueryRow(ctx, `SELECT ARRAY(SELECT digest FROM snapshots WHERE network_id = $1 AND step >= $2 ORDER BY step LIMIT $3)`,
		n.ID, b.FirstStep, len(b.Snapshots)).Scan(&digests)
	for i, digest := range digests {
		if digest != b.Snapshots[i].digest {
			return 0, fault.New(fault.Conflict, "step_conflict",
				"step %d of network %q is stored with other content; send this as step %d, or take the stored step back first", b.FirstStep+i, n.Name, n.LastStep+1)
		}
	}
	return len(digests), err
}

func (s *Store) insert(ctx context.Context, tx pgx.Tx, n Network, b Batch, from int) error {
	if err := b.Continuity.check(ctx, tx, n, b.Snapshots[from].intake.Period); err != nil {
		return err
	}
	if err := b.Admit(n, b.Snapshots[from:]); err != nil {
		return err
	}
	for i := from; i < len(b.Snapshots); i++ {
		p, key := b.Snapshots[i], ""
		if i == 0 {
			key = b.IdempotencyKey
		}
		when := storePeriod(p.intake.Period)
		_, err := execWithBlobs(ctx, tx, `
			INSERT INTO snapshots (network_id, step, idempotency_key, label, digest, nodes, edges, intake, content, starts_at, ends_at, time_zone)
			VALUES ($1, $2, nullif($3, ''), $4, $5, $6, $7, $8, $9, $10, $11, $12)`,
			n.ID, b.FirstStep+i, key, p.label, p.digest, p.nodes, p.edges, storeIntake(p.intake), p.content, when.Start, when.End, when.Zone)
		if err != nil {
			return err
		}
	}
	return s.enqueue(ctx, tx, n.ID, n.Name)
}

// TakeBack removes the newest step, whatever its status, or with andLater any
// step and all after it.
func (s *Store) TakeBack(ctx context.Context, name string, step int, andLater bool) error {
	return s.change(ctx, name, func(ctx context.Context, tx pgx.Tx, n Network) error {
		if step < 1 || step > n.LastStep {
			return unknownStep(name, step)
		}
		if step < n.LastStep && !andLater {
			return fault.AboutSteps(fault.New(fault.Conflict, "not_newest_step",
				"step %d is not the newest of network %q; take back step %d first", step, name, n.LastStep), step, n.LastStep)
		}
		if _, err := tx.Exec(ctx, `DELETE FROM snapshots WHERE network_id = $1 AND step >= $2`, n.ID, step); err != nil {
			return err
		}
		if step > n.Ready.Step+1 {
			return nil
		}
		if !n.Switching() { // any relearning was for the sake of a step that is now gone
			if err := endRelearning(ctx, tx, n); err != nil {
				return err
			}
		}
		return clearSetbacks(ctx, tx, n)
	})
}
