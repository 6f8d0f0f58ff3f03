package server_test

import (
	"fmt"
	"net/http"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/jackc/pgx/v5"
	"go.uber.org/zap"

	"github.com/linkcast/linkcast/internal/servertest"
	"github.com/linkcast/linkcast/internal/store/cluster"
)

// alterDatabase changes a default for the sessions that start from now on.
func alterDatabase(database *servertest.Database, change string) {
	database.Exec(fmt.Sprintf(`SET statement_timeout = 0; SET transaction_read_only = off;
		DO $$ BEGIN EXECUTE format('ALTER DATABASE %%I %s', current_database()); END $$`, change))
}

func countSessions(t *testing.T, conn *pgx.Conn, condition string) (sessions int) {
	t.Helper()
	check(t, conn.QueryRow(t.Context(), `SELECT count(*) FROM pg_stat_activity WHERE datname = current_database() AND `+condition).Scan(&sessions))
	return sessions
}

func connect(t *testing.T, database *servertest.Database) *pgx.Conn {
	t.Helper()
	conn, err := pgx.Connect(t.Context(), database.URL)
	check(t, err)
	t.Cleanup(func() { _ = conn.PgConn().Conn().Close() })
	return conn
}

func TestWritesThatWaitForOneNetworkHoldUpNoOther(t *testing.T) {
	t.Parallel()
	s := servertest.Start(t)
	s.Load("locked", oneEdge)
	holder, observer := connect(t, s.Database), connect(t, s.Database)
	_, err := holder.Exec(t.Context(), `BEGIN; SELECT FROM networks FOR UPDATE`)
	check(t, err)
	var waiting sync.WaitGroup
	for range 60 { // three times the pool
		waiting.Go(func() { s.Do(http.MethodPut, "/v1/networks/locked/watch", `{"pairs": []}`) })
	}
	const blocked = `wait_event_type = 'Lock'`
	servertest.Eventually(t, "a write waits", func() bool { return countSessions(t, observer, blocked) > 0 })
	s.Load("free", oneEdge)
	if sessions := countSessions(t, observer, blocked); sessions > 1 {
		t.Errorf("%d connections wait for one network", sessions)
	}
	_, err = holder.Exec(t.Context(), `ROLLBACK`)
	check(t, err)
	waiting.Wait()
	s.Load("locked", oneEdge)
}

func TestWritesResumeAtOnceAfterASpellOfReadOnly(t *testing.T) {
	t.Parallel()
	s, series := servertest.Start(t), servertest.SmallSeries(1, 3)
	s.Load("net", series[0])
	alterDatabase(s.Database, "SET default_transaction_read_only = on")
	s.Database.Interrupt()
	s.Database.Resume()
	servertest.Eventually(t, "a write is refused as read-only", func() bool {
		return strings.Contains(s.Post("net", series[1]).Want(503).Body, "read-only")
	})
	alterDatabase(s.Database, "RESET default_transaction_read_only")
	s.Load("net", series[1:]...)
}

func TestADumpIsRestoredUnderARunningServer(t *testing.T) {
	t.Parallel()
	s, series := servertest.Start(t), servertest.SmallSeries(1, 5)
	binaries, err := cluster.Binaries(t.Context())
	check(t, err)
	file := filepath.Join(t.TempDir(), "dump")
	run := func(program string, args ...string) {
		if output, err := exec.Command(filepath.Join(binaries, program), append(args, "--dbname", s.Database.URL)...).CombinedOutput(); err != nil {
			t.Fatalf("%s: %v\n%s", program, err, output)
		}
	}
	s.Load("net", series[:3]...)
	dumped := s.AllForecasts("net", 3)
	run("pg_dump", "--format", "custom", "--file", file)
	s.Load("net", series[3:]...)
	want := s.AllForecasts("net", 5)

	servertest.Eventually(t, "the restore gets its locks", func() bool { // it may lose a deadlock, and then changes nothing
		return exec.Command(filepath.Join(binaries, "pg_restore"), "--clean", "--single-transaction", "--dbname", s.Database.URL, file).Run() == nil
	})
	servertest.Eventually(t, "the restored step is served", func() bool {
		return servertest.Decode[struct{ Step int }](s.Get("/v1/networks/net")).Step == 3
	})
	same(t, "forecasts after the restore", s.AllForecasts("net", 3), dumped)
	s.Load("net", series[3:]...)
	same(t, "forecasts two steps later", s.AllForecasts("net", 5), want)
}

func TestTheTimeLimitsOfTheDatabaseStopNothing(t *testing.T) {
	t.Parallel()
	s := servertest.Start(t)
	s.Load("net", servertest.SmallSeries(1, 3)...)
	want := s.AllForecasts("net", 3)
	s.Stop()
	// Every statement on the snapshots of the loaded network now waits until it has outlasted the limit.
	alterDatabase(s.Database, "SET statement_timeout = 500")
	holder, observer := connect(t, s.Database), connect(t, s.Database)
	_, err := holder.Exec(t.Context(), `BEGIN; LOCK snapshots`)
	check(t, err)
	s = s.Database.Start()
	_, err = observer.Exec(t.Context(), `SET statement_timeout = 0`)
	check(t, err)
	servertest.Eventually(t, "a statement has run for twice the limit", func() bool {
		return countSessions(t, observer, `wait_event_type = 'Lock' AND query_start < clock_timestamp() - interval '1 s'`) > 0
	})
	_, err = holder.Exec(t.Context(), `ROLLBACK`)
	check(t, err)
	awaitStep(t, s, "net", 3)
	same(t, "forecasts", s.AllForecasts("net", 3), want)
}

// fillDisk makes the given statements on snapshots fail as they do on a full disk.
const fillDisk = `
	CREATE OR REPLACE FUNCTION no_space() RETURNS trigger LANGUAGE plpgsql AS $$
	BEGIN RAISE 'could not extend file: No space left on device' USING ERRCODE = 'disk_full'; END $$;
	CREATE TRIGGER no_space BEFORE %s ON snapshots EXECUTE FUNCTION no_space()`

func TestAFullDiskIsNamedLoggedAndCounted(t *testing.T) {
	t.Parallel()
	s, series := servertest.Start(t), servertest.SmallSeries(1, 2)
	s.Database.Exec(fmt.Sprintf(fillDisk, "INSERT"))
	for range 3 {
		s.Post("net", series[0]).WantProblem(503, "database_unavailable", "disk is full")
	}
	if !strings.Contains(s.Get("/metrics").Body, `linkcast_database_failures_total{cause="disk_full"} 3`) {
		t.Error("the metrics do not count three failures")
	}
	if lines := s.Logs.FilterLevelExact(zap.ErrorLevel).FilterField(zap.String("cause", "disk_full")).Len(); lines != 1 {
		t.Errorf("%d errors were logged, want 1", lines)
	}

	s.Database.Exec(`DROP TRIGGER no_space ON snapshots;` + fmt.Sprintf(fillDisk, "UPDATE OF report"))
	s.Post("net", series[0], async...).Want(202)
	servertest.Eventually(t, "the step could not be stored", func() bool {
		return !strings.Contains(s.Get("/metrics").Body, `{cause="disk_full"} 3`+"\n")
	})
	s.Database.Exec(`DROP TRIGGER no_space ON snapshots`)
	awaitStep(t, s, "net", 1)
	s.Load("net", series[1])
}
