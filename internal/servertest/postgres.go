// Package servertest runs real servers on a real Postgres for tests: one
// cluster for each test binary, and a fresh database for each test.
//
// A package that uses it has
//
//	func TestMain(m *testing.M) { servertest.Main(m) }
package servertest

import (
	"context"
	"fmt"
	"os"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/jackc/pgx/v5"
	"go.uber.org/zap"

	"github.com/linkcast/linkcast/internal/store"
	"github.com/linkcast/linkcast/internal/store/cluster"
)

// BinariesVariable names the folder of initdb and postgres, as it does for the server.
const BinariesVariable = "LINKCAST_POSTGRES_BIN"

const migrated = "migrated" // the template of every test's database

var shared struct {
	dir       string
	cluster   *cluster.Cluster
	databases atomic.Int64
}

// Main runs a package's tests, and then removes the cluster if any of them started it.
func Main(m *testing.M) {
	var err error
	shared.dir, err = os.MkdirTemp("", "linkcast-test-")
	if err != nil {
		panic(err)
	}
	defer os.RemoveAll(shared.dir)
	m.Run() // the test binary exits with its result
	if shared.cluster != nil {
		shared.cluster.Stop()
	}
}

var startCluster = sync.OnceValue(func() (err error) {
	ctx := context.Background()
	shared.cluster, err = cluster.Start(ctx, cluster.Config{Dir: shared.dir, Binaries: os.Getenv(BinariesVariable), NoSync: true, Log: zap.NewNop()})
	if err != nil {
		return err
	}
	if err := execute(ctx, shared.cluster.URL("postgres"), "CREATE DATABASE "+migrated); err != nil {
		return err
	}
	db, err := store.Open(ctx, store.Config{URL: shared.cluster.URL(migrated), Workers: 1, Log: zap.NewNop()})
	if err == nil {
		db.Close()
	}
	return err
})

// Database is one test's own database.
type Database struct {
	URL  string
	name string
	tb   testing.TB
}

// NewDatabase returns a database with the schema and no networks.
func NewDatabase(tb testing.TB) *Database {
	tb.Helper()
	return newDatabase(tb, migrated)
}

// NewBareDatabase returns a database with no schema.
func NewBareDatabase(tb testing.TB) *Database {
	tb.Helper()
	return newDatabase(tb, "template0")
}

func newDatabase(tb testing.TB, template string) *Database {
	tb.Helper()
	if shared.dir == "" {
		tb.Fatal("the package needs func TestMain(m *testing.M) { servertest.Main(m) }")
	}
	if err := startCluster(); err != nil {
		tb.Fatal(err)
	}
	d := &Database{name: fmt.Sprintf("test%d", shared.databases.Add(1)), tb: tb}
	d.URL = shared.cluster.URL(d.name)
	d.administer("CREATE DATABASE " + d.name + " TEMPLATE " + template)
	return d
}

// Exec runs SQL behind the back of any server.
func (d *Database) Exec(sql string) {
	d.tb.Helper()
	if err := execute(context.Background(), d.URL, sql); err != nil {
		d.tb.Fatal(err)
	}
}

// Holds evaluates an SQL condition.
func (d *Database) Holds(condition string) (holds bool) {
	d.tb.Helper()
	conn, err := pgx.Connect(d.tb.Context(), d.URL)
	if err == nil {
		defer conn.Close(d.tb.Context())
		err = conn.QueryRow(d.tb.Context(), "SELECT "+condition).Scan(&holds)
	}
	if err != nil {
		d.tb.Fatal(err)
	}
	return holds
}

// Interrupt ends every session and refuses new ones, until Resume.
func (d *Database) Interrupt() {
	d.tb.Helper()
	d.administer("ALTER DATABASE " + d.name + " ALLOW_CONNECTIONS false")
	d.administer("SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE datname = '" + d.name + "'")
}

// Resume undoes Interrupt.
func (d *Database) Resume() {
	d.tb.Helper()
	d.administer("ALTER DATABASE " + d.name + " ALLOW_CONNECTIONS true")
}

func (d *Database) administer(sql string) {
	d.tb.Helper()
	if err := execute(context.Background(), shared.cluster.URL("postgres"), sql); err != nil {
		d.tb.Fatal(err)
	}
}

func execute(ctx context.Context, url, sql string) error {
	conn, err := pgx.Connect(ctx, url)
	if err != nil {
		return err
	}
	defer conn.Close(ctx)
	_, err = conn.Exec(ctx, sql)
	return err
}
