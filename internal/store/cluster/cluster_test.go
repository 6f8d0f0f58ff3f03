package cluster

import (
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/jackc/pgx/v5"
	"go.uber.org/zap"
)

func configIn(dir string) Config {
	return Config{Dir: dir, Binaries: os.Getenv("LINKCAST_POSTGRES_BIN"), NoSync: true, Log: zap.NewNop()}
}

func count(t *testing.T, c *Cluster, setup string) (rows int, err error) {
	conn, err := pgx.Connect(t.Context(), c.URL("postgres"))
	if err != nil {
		return 0, err
	}
	defer conn.Close(t.Context())
	if _, err := conn.Exec(t.Context(), setup); err != nil {
		return 0, err
	}
	err = conn.QueryRow(t.Context(), `SELECT count(*) FROM kept`).Scan(&rows)
	return rows, err
}

// One test follows a cluster through its life, as creating one takes a second.
func TestDataOutlivesEveryKindOfStop(t *testing.T) {
	t.Parallel()
	closed := filepath.Join(t.TempDir(), "closed") // to all but its owner, as /root is
	if err := os.Mkdir(closed, 0o700); err != nil {
		t.Fatal(err)
	}
	config := configIn(filepath.Join(closed, "my data, 2026", strings.Repeat("long", 40)))
	c, err := Start(t.Context(), config)
	if err != nil {
		t.Fatal(err)
	}
	if _, err := count(t, c, `CREATE TABLE kept AS SELECT 1`); err != nil {
		t.Fatal(err)
	}
	if _, err := Start(t.Context(), config); err == nil || !strings.Contains(err.Error(), "in use by another linkcast server") {
		t.Errorf("a second start on the folder: got %v", err)
	}

	content, _ := os.ReadFile(c.pidFile())
	pid, err := strconv.Atoi(strings.Fields(string(content))[0])
	if err != nil || syscall.Kill(pid, syscall.SIGKILL) != nil {
		t.Fatalf("cannot kill Postgres by %q", content)
	}
	for deadline := time.Now().Add(time.Minute); ; time.Sleep(20 * time.Millisecond) {
		if rows, err := count(t, c, ""); rows == 1 && syscall.Kill(pid, 0) != nil {
			break
		} else if time.Now().After(deadline) {
			t.Fatalf("after Postgres was killed: %d rows, %v", rows, err)
		}
	}
	c.Stop()

	// A Postgres with no server, as a killed server leaves where children outlive their parent.
	if err := c.createSockets(); err != nil {
		t.Fatal(err)
	}
	orphan, err := c.launch(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	c, err = Start(t.Context(), config)
	if err != nil {
		orphan.interrupt()
		t.Fatal(err)
	}
	<-orphan.exited
	if rows, err := count(t, c, ""); rows != 1 {
		t.Errorf("after a restart: %d rows, %v", rows, err)
	}
	c.Stop()
	if _, err := os.Stat(c.sockets); err == nil {
		t.Errorf("%s was left behind", c.sockets)
	}
}

func TestMissingBinariesAreExplained(t *testing.T) {
	t.Parallel()
	config := configIn(t.TempDir())
	config.Binaries = t.TempDir()
	if _, err := Start(t.Context(), config); err == nil || !strings.Contains(err.Error(), "apt-get install postgresql") {
		t.Errorf("with no binaries: got %v", err)
	}
	data := filepath.Join(config.Dir, "postgres", dataFolder)
	if err := os.MkdirAll(data, 0o700); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(filepath.Join(data, "PG_VERSION"), []byte("99\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	if _, err := Start(t.Context(), configIn(config.Dir)); err == nil || !strings.Contains(err.Error(), "written by Postgres 99") {
		t.Errorf("with data of another version: got %v", err)
	}
}
