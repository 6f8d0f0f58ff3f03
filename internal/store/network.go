package store

import (
	"context"
	"errors"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/linkcast/linkcast/internal/forecast"
	"github.com/linkcast/linkcast/internal/period"
)

// Network is where a network stands. Its steps are ready up to Ready.Step;
// those after it, up to LastStep, wait their turn.
type Network struct {
	ID        int64
	Name      string
	Revision  string // changes with any change to the network
	Watch     [][2]string
	CreatedAt time.Time

	Generation             // the one that is served
	Relearning *Generation // the one that will replace it; nil if there is none

	Label       string          // of the newest ready step
	Recomputed  bool            // that step's forecasts have replaced those that were served after it; set by Earlier alone
	Schedule    period.Schedule // of the steps after that
	LastStep    int             // the newest stored step
	LastArrival time.Time       // when that was received
	Backlog     int64           // nodes plus edges of the steps after Ready

	ViewCheckpoint, WriterCheckpoint int // the steps of the newest, or 0

	Watched      []WatchedPair // as they were last stored
	WatchedStale bool          // the network has changed since
}

// Generation is one computation of a network's steps, under one set of settings.
type Generation struct {
	GenerationID string
	Settings     forecast.Settings
	Ready        Position // the newest computed step; zero before the first
	ViewBytes    int64    // about what a view as of Ready takes

	Next       string // the id of the snapshot after Ready, if it is to be computed
	NextSize   Size
	Failure    string // why the step after Ready failed, if it did
	NeedsBytes int64  // above 0 while that step waits for so much memory

	network    string
	relearning bool
}

// Position is a point in one history of a network. A step that is taken back
// and sent again has another position.
type Position struct {
	Step     int
	Snapshot string // its id
}

// Size counts a snapshot's nodes and edges.
type Size struct{ Nodes, Edges int }

// Pending counts the steps that wait to be computed.
func (n Network) Pending() int {
	if n.Failure != "" {
		return n.LastStep - n.Ready.Step - 1
	}
	return n.LastStep - n.Ready.Step
}

// Switching reports whether the network is being relearned under other settings.
func (n Network) Switching() bool {
	return n.Relearning != nil && !n.Relearning.Settings.Equal(n.Settings)
}

// RelearningLeft counts the steps that relearning has yet to compute. Under the
// same settings that includes the next pending step, so that answers change only with a step.
func (n Network) RelearningLeft() int {
	if n.Relearning == nil {
		return 0
	}
	goal := n.Ready.Step
	if !n.Switching() {
		goal = min(goal+1, n.LastStep)
	}
	return max(goal-n.Relearning.Ready.Step, 0)
}

// Find returns the network's generation that has an id, or nil.
func (n *Network) Find(generationID string) *Generation {
	switch {
	case n.GenerationID == generationID:
		return &n.Generation
	case n.Relearning != nil && n.Relearning.GenerationID == generationID:
		return n.Relearning
	default:
		return nil
	}
}

// networkQuery is one statement, so that it sees one moment. All its look-ups are by index.
const networkQuery = `
	SELECT n.id, n.name, n.revision::text, n.watch, n.created_at, coalesce(ready.label, ''),
	       coalesce(newest.step, 0), coalesce(newest.received_at, n.created_at),
	       (SELECT coalesce(sum(nodes + edges), 0) FROM snapshots WHERE network_id = n.id AND status <> 'ready'),
	       (SELECT coalesce(max(step), 0) FROM checkpoints WHERE generation = n.generation AND kind = 'view' AND last),
	       (SELECT coalesce(max(step), 0) FROM checkpoints WHERE generation = n.generation AND kind = 'writer' AND last),
	       n.watched, ` + watchedStale + `,

	       n.generation::text, n.settings, coalesce(ready.step, 0), coalesce(ready.id::text, ''), coalesce(ready.view_bytes, 0),
	       CASE WHEN next.status = 'pending' THEN next.id::text ELSE '' END, coalesce(next.nodes, 0), coalesce(next.edges, 0),
	       coalesce(next.failure, ''), n.needs_bytes,

	       coalesce(r.generation::text, ''), r.settings, coalesce(done.step, 0), coalesce(done.snapshot_id::text, ''), coalesce(done.view_bytes, 0),
	       CASE WHEN r.failure IS NULL THEN coalesce(todo.id::text, '') ELSE '' END, coalesce(todo.nodes, 0), coalesce(todo.edges, 0),
	       coalesce(r.failure, ''), coalesce(r.needs_bytes, 0)
	FROM networks n
	LEFT JOIN LATERAL (SELECT step, received_at FROM snapshots WHERE network_id = n.id ORDER BY step DESC LIMIT 1) newest ON true
	LEFT JOIN LATERAL (SELECT id, step, label, view_bytes FROM snapshots WHERE network_id = n.id AND status = 'ready'
	                   ORDER BY step DESC LIMIT 1) ready ON true
	LEFT JOIN snapshots next ON next.network_id = n.id AND next.step = coalesce(ready.step, 0) + 1
	LEFT JOIN relearnings r ON r.network_id = n.id
	LEFT JOIN LATERAL (SELECT snapshot_id, step, view_bytes FROM relearned_steps WHERE generation = r.generation
	                   ORDER BY step DESC LIMIT 1) done ON true
	LEFT JOIN snapshots todo ON todo.network_id = r.network_id AND todo.step = coalesce(done.step, 0) + 1
	WHERE n.name = $1`

func readNetwork(ctx context.Context, q querier, name string) (Network, error) {
	var (
		n                Network
		served, next     = &n.Generation, &Generation{network: name, relearning: true}
		settings, target *storedSettings
		watched          []storedWatchedPair
	)
	err := q.QueryRow(ctx, networkQuery, name).Scan(
		&n.ID, &n.Name, &n.Revision, &n.Watch, &n.CreatedAt, &n.Label, &n.LastStep, &n.LastArrival, &n.Backlog,
		&n.ViewCheckpoint, &n.WriterCheckpoint, &watched, &n.WatchedStale,
		&served.GenerationID, &settings, &served.Ready.Step, &served.Ready.Snapshot, &served.ViewBytes,
		&served.Next, &served.NextSize.Nodes, &served.NextSize.Edges, &served.Failure, &served.NeedsBytes,
		&next.GenerationID, &target, &next.Ready.Step, &next.Ready.Snapshot, &next.ViewBytes,
		&next.Next, &next.NextSize.Nodes, &next.NextSize.Edges, &next.Failure, &next.NeedsBytes)
	if errors.Is(err, pgx.ErrNoRows) {
		err = UnknownNetwork(name)
	}
	if err != nil {
		return Network{}, err
	}
	n.network, n.Settings, n.Watched = name, settings.read(), convertAll(watched, storedWatchedPair.read)
	if target != nil {
		n.Relearning, next.Settings = next, target.read()
		if n.RelearningLeft() == 0 {
			next.Next = ""
		}
	}
	n.Schedule, err = readSchedule(ctx, q, n)
	return n, err
}

// Network returns where the named network stands.
func (s *Store) Network(ctx context.Context, name string) (n Network, err error) {
	err = s.call(ctx, func(ctx context.Context) error {
		n, err = readNetwork(ctx, s.pool, name)
		return err
	})
	return n, err
}
