package store_test

import (
	"errors"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/jackc/pgx/v5"
	"go.uber.org/zap"

	"github.com/linkcast/linkcast/internal/forecast"
	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/servertest"
	"github.com/linkcast/linkcast/internal/store"
)

func TestMain(m *testing.M) { servertest.Main(m) }

func open(t *testing.T, url string, readOnly bool) (*store.Store, error) {
	db, err := store.Open(t.Context(), store.Config{URL: url, ReadOnly: readOnly, Workers: 1, Log: zap.NewNop()})
	if err == nil {
		t.Cleanup(db.Close)
	}
	return db, err
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

var (
	empty   = &graph.Snapshot{}
	outcome = &forecast.Outcome{Embedding: &graph.Embedding{Temperature: 1}}
)

// appendEmpty adds a step to the network "net", and returns where that then stands.
func appendEmpty(t *testing.T, db *store.Store) store.Network {
	t.Helper()
	_, err := db.Append(t.Context(), store.Batch{
		Network: "net", Snapshots: []store.Packed{store.Pack(empty, "", store.Intake{})}, MaxNetworks: 1,
		Admit: func(store.Network, []store.Packed) error { return nil },
	})
	check(t, err)
	n, err := db.Network(t.Context(), "net")
	check(t, err)
	return n
}

func TestOfRacingWorkersOneFinishesAStep(t *testing.T) {
	t.Parallel()
	db, err := open(t, servertest.NewDatabase(t).URL, false)
	check(t, err)
	n := appendEmpty(t, db)
	var (
		workers  sync.WaitGroup
		finished atomic.Int32
	)
	for range 5 {
		workers.Go(func() {
			if _, err := db.Finish(t.Context(), n.Generation, empty, outcome, 0); err == nil {
				finished.Add(1)
			} else if !errors.Is(err, store.ErrSuperseded) {
				t.Error(err)
			}
		})
	}
	workers.Wait()
	if finished.Load() != 1 {
		t.Errorf("%d workers finished the step", finished.Load())
	}
}

func TestWorkOnAStepThatWasSentAgainIsDiscarded(t *testing.T) {
	t.Parallel()
	db, err := open(t, servertest.NewDatabase(t).URL, false)
	check(t, err)
	stale := appendEmpty(t, db)
	for how, remove := range map[string]func() error{
		"taken back": func() error { return db.TakeBack(t.Context(), "net", 1, false) },
		"deleted":    func() error { return db.DeleteNetwork(t.Context(), "net") },
	} {
		check(t, remove())
		fresh := appendEmpty(t, db)
		if _, err := db.Finish(t.Context(), stale.Generation, empty, outcome, 0); !errors.Is(err, store.ErrSuperseded) {
			t.Errorf("finishing a step that was %s: got %v", how, err)
		}
		stale, err = db.Finish(t.Context(), fresh.Generation, empty, outcome, 0)
		check(t, err)
		stale.Next = fresh.Next
	}
	check(t, db.TakeBack(t.Context(), "net", 1, false))
	if err := db.Replay(t.Context(), store.Span{Generation: stale.Generation}, 0, nil); !errors.Is(err, store.ErrSuperseded) {
		t.Errorf("replaying a step that was taken back: got %v", err)
	}
}

func TestARefusedConnectionIsNoFaultOfTheRequest(t *testing.T) {
	t.Parallel()
	database := servertest.NewDatabase(t)
	db, err := open(t, database.URL, false)
	check(t, err)
	database.Interrupt()
	for try := range 20 { // more than the pool has connections to lose
		if _, err := db.Revisions(t.Context()); err != nil && !errors.Is(err, store.ErrUnavailable) {
			t.Fatalf("try %d: got %v", try, err)
		}
	}
}

func TestALockTimeoutIsNoFaultOfTheStep(t *testing.T) {
	t.Parallel()
	database := servertest.NewDatabase(t)
	db, err := store.Open(t.Context(), store.Config{URL: database.URL, Workers: 1, LockWait: time.Millisecond, Log: zap.NewNop()})
	check(t, err)
	defer db.Close()
	n := appendEmpty(t, db)
	rival, err := pgx.Connect(t.Context(), database.URL)
	check(t, err)
	defer rival.Close(t.Context())
	_, err = rival.Exec(t.Context(), `BEGIN; SELECT FROM networks FOR UPDATE`)
	check(t, err)
	if _, err := db.Finish(t.Context(), n.Generation, empty, outcome, 0); !errors.Is(err, store.ErrUnavailable) {
		t.Errorf("got %v", err)
	}
}

func TestServersThatStartTogetherMigrateOnce(t *testing.T) {
	t.Parallel()
	database := servertest.NewBareDatabase(t)
	if _, err := open(t, database.URL, true); !errors.Is(err, store.ErrUnavailable) {
		t.Errorf("read-only on an empty database: got %v", err)
	}
	var servers sync.WaitGroup
	for range 3 {
		servers.Go(func() {
			if _, err := open(t, database.URL, false); err != nil {
				t.Error(err)
			}
		})
	}
	servers.Wait()
	_, err := open(t, database.URL, true)
	check(t, err)
}

func TestADatabaseOfALaterReleaseIsRefused(t *testing.T) {
	t.Parallel()
	database := servertest.NewDatabase(t)
	database.Exec(`INSERT INTO linkcast_migrations (version_id, is_applied) VALUES (9999, true)`)
	if _, err := open(t, database.URL, false); err == nil || !strings.Contains(err.Error(), "later release") {
		t.Errorf("got %v", err)
	}
}

func TestErrorsDoNotShowThePassword(t *testing.T) {
	t.Parallel()
	for _, url := range []string{
		"postgres://user:hunter2@/db?host=" + t.TempDir(), "postgres://user:hunter2%@[/db", "password = 'hunter2 port=x",
	} {
		if _, err := open(t, url, false); err == nil || strings.Contains(err.Error(), "hunter2") {
			t.Errorf("%s: got %v", url, err)
		}
	}
}
