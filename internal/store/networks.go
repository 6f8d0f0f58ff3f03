package store

import (
	"context"
	"errors"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/linkcast/linkcast/internal/fault"
	"github.com/linkcast/linkcast/internal/forecast"
)

// Network is where a network stands. Its steps are ready up to Ready.Step;
// those after it, up to LastStep, wait their turn.
type Network struct {
	ID        int64
	Name      string
	Revision  string // changes with any change to the network
	Settings  forecast.Settings
	Watch     [][2]string
	CreatedAt time.Time

	Ready    Position    // the newest ready step; zero before the first
	Label    string      // of that step
	LastStep int         // the newest stored step
	Next     string      // the id of the snapshot after Ready, if it is pending
	Failure  string      // why the step after Ready failed, if it did
	Backlog  int64       // nodes plus edges of the steps after Ready
	Arrivals []time.Time // when the last few snapshots came, newest first
}

// Position is a point in one history of a network. A step that is taken back
// and sent again has another position.
type Position struct {
	Step     int
	Snapshot string // its id
}

// Pending counts the steps that wait to be computed.
func (n Network) Pending() int {
	if n.Failure != "" {
		return n.LastStep - n.Ready.Step - 1
	}
	return n.LastStep - n.Ready.Step
}

const networkQuery = `
	SELECT n.id, n.name, n.revision::text, n.settings, n.watch, n.created_at,
	       coalesce(ready.step, 0), coalesce(ready.id::text, ''), coalesce(ready.label, ''),
	       coalesce(waiting.last_step, ready.step, 0),
	       CASE WHEN next.status = 'pending' THEN next.id::text ELSE '' END, coalesce(next.failure, ''),
	       coalesce(waiting.size, 0),
	       ARRAY(SELECT received_at FROM snapshots WHERE network_id = n.id ORDER BY step DESC LIMIT 16)
	FROM networks n
	LEFT JOIN LATERAL (SELECT id, step, label FROM snapshots WHERE network_id = n.id AND status = 'ready'
	                   ORDER BY step DESC LIMIT 1) ready ON true
	LEFT JOIN LATERAL (SELECT max(step) AS last_step, sum(nodes + edges) AS size FROM snapshots
	                   WHERE network_id = n.id AND status <> 'ready') waiting ON true
	LEFT JOIN snapshots next ON next.network_id = n.id AND next.step = coalesce(ready.step, 0) + 1
	WHERE n.name = $1`

func readNetwork(ctx context.Context, q querier, name string) (Network, error) {
	var (
		n        Network
		settings storedSettings
	)
	err := q.QueryRow(ctx, networkQuery, name).Scan(&n.ID, &n.Name, &n.Revision, &settings, &n.Watch, &n.CreatedAt,
		&n.Ready.Step, &n.Ready.Snapshot, &n.Label, &n.LastStep, &n.Next, &n.Failure, &n.Backlog, &n.Arrivals)
	if errors.Is(err, pgx.ErrNoRows) {
		return n, UnknownNetwork(name)
	}
	n.Settings = settings.read()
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

// Revisions returns every network's revision, by name.
func (s *Store) Revisions(ctx context.Context) (revisions map[string]string, err error) {
	err = s.call(ctx, func(ctx context.Context) error {
		revisions, err = readRevisions(ctx, s.pool)
		return err
	})
	return revisions, err
}

func readRevisions(ctx context.Context, q querier) (revisions map[string]string, err error) {
	err = q.QueryRow(ctx, `SELECT coalesce(json_object_agg(name, revision), '{}') FROM networks`).Scan(&revisions)
	return revisions, err
}

// touch gives a network a new revision, and holds its row until tx ends. Every
// change begins with it, so the changes to one network are made one at a time.
func touch(ctx context.Context, tx pgx.Tx, name string) (found bool, err error) {
	tag, err := tx.Exec(ctx, `UPDATE networks SET revision = gen_random_uuid() WHERE name = $1`, name)
	return tag.RowsAffected() == 1, err
}

// change runs work on a network that must exist, with its row held.
func (s *Store) change(ctx context.Context, name string, work func(context.Context, pgx.Tx, Network) error) error {
	return s.transact(ctx, func(ctx context.Context, tx pgx.Tx) error {
		found, err := touch(ctx, tx, name)
		if err != nil {
			return err
		}
		if !found {
			return UnknownNetwork(name)
		}
		n, err := readNetwork(ctx, tx, name)
		if err != nil {
			return err
		}
		return work(ctx, tx, n)
	})
}

// touchOrCreate is touch for a network that is created if it is missing.
func touchOrCreate(ctx context.Context, tx pgx.Tx, name string, settings forecast.Settings, maxNetworks int) (n Network, created bool, err error) {
	found, err := touch(ctx, tx, name)
	if err == nil && !found {
		created, err = create(ctx, tx, name, settings, maxNetworks)
	}
	if err == nil {
		n, err = readNetwork(ctx, tx, name)
	}
	return n, created, err
}

// create adds a network, or touches it if a rival was first. Creations take
// turns, so that the count is exact.
func create(ctx context.Context, tx pgx.Tx, name string, settings forecast.Settings, maxNetworks int) (created bool, err error) {
	if _, err := tx.Exec(ctx, `SELECT pg_advisory_xact_lock($1)`, creationLock); err != nil {
		return false, err
	}
	if found, err := touch(ctx, tx, name); found || err != nil {
		return false, err
	}
	tag, err := tx.Exec(ctx, `INSERT INTO networks (name, settings) SELECT $1, $2 WHERE (SELECT count(*) FROM networks) < $3`,
		name, storeSettings(settings), maxNetworks)
	if err == nil && tag.RowsAffected() == 0 {
		err = fault.New(fault.TooLarge, "too_many_networks", "there are already %d networks, which is the limit; delete one or raise --max-networks", maxNetworks)
	}
	return err == nil, err
}

// PutNetwork creates a network, or changes the settings of one that has no snapshot.
func (s *Store) PutNetwork(ctx context.Context, name string, settings forecast.Settings, maxNetworks int) (created bool, err error) {
	err = s.transact(ctx, func(ctx context.Context, tx pgx.Tx) error {
		var n Network
		if n, created, err = touchOrCreate(ctx, tx, name, settings, maxNetworks); err != nil || n.Settings.Equal(settings) {
			return err
		}
		if n.LastStep > 0 {
			return fault.New(fault.Conflict, "settings_conflict",
				"network %q has snapshots and other settings; send the same settings, use another name, or delete the network first", name)
		}
		_, err = tx.Exec(ctx, `UPDATE networks SET settings = $2 WHERE id = $1`, n.ID, storeSettings(settings))
		return err
	})
	return created, err
}

// DeleteNetwork removes a network and all its steps.
func (s *Store) DeleteNetwork(ctx context.Context, name string) error {
	return s.change(ctx, name, func(ctx context.Context, tx pgx.Tx, n Network) error {
		_, err := tx.Exec(ctx, `DELETE FROM networks WHERE id = $1`, n.ID)
		return err
	})
}

// SetWatch replaces a network's watch list.
func (s *Store) SetWatch(ctx context.Context, name string, pairs [][2]string) error {
	return s.change(ctx, name, func(ctx context.Context, tx pgx.Tx, n Network) error {
		_, err := tx.Exec(ctx, `UPDATE networks SET watch = $2 WHERE id = $1`, n.ID, append([][2]string{}, pairs...))
		return err
	})
}
