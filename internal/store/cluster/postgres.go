package cluster

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/jackc/pgx/v5/pgconn"
)

const (
	dataFolder = "data"
	newFolder  = "data.new"
	port       = "5432" // only names the socket
)

// initialize creates the cluster under another name and then renames it, so
// that a start that is killed leaves no half of one.
func (c *Cluster) initialize(ctx context.Context) error {
	home, err := c.claimHome(ctx)
	if err != nil {
		return err
	}
	defer home.Close()
	if err := os.RemoveAll(filepath.Join(c.home, newFolder)); err != nil {
		return err
	}
	args := []string{"--username", superuser, "--auth", "trust", "--encoding", "UTF8", "--locale", "C"}
	if c.config.NoSync {
		args = append(args, "--no-sync")
	}
	initdb, err := c.spawn(home, "initdb", newFolder, args)
	if err != nil {
		return err
	}
	<-initdb.exited
	if initdb.err != nil {
		return initdb.failure()
	}
	if err := os.Rename(filepath.Join(c.home, newFolder), filepath.Join(c.home, dataFolder)); err != nil {
		return err
	}
	return home.Sync()
}

// launch starts Postgres and waits until it has recovered and accepts connections.
func (c *Cluster) launch(ctx context.Context) (*process, error) {
	home, err := c.claimHome(ctx)
	if err != nil {
		return nil, err
	}
	defer home.Close()
	// No Postgres is left, but it would believe these if their process id is in use again.
	_ = os.Remove(c.pidFile())
	_ = os.Remove(filepath.Join(c.sockets, ".s.PGSQL."+port+".lock"))
	postgres, err := c.spawn(home, "postgres", dataFolder, c.serverArgs())
	if err != nil {
		return nil, err
	}
	for !c.accepts(ctx) {
		select {
		case <-postgres.exited:
			return nil, postgres.failure()
		case <-ctx.Done():
			postgres.interrupt()
			return nil, ctx.Err()
		case <-time.After(10 * time.Millisecond):
		}
	}
	return postgres, nil
}

func (c *Cluster) serverArgs() []string {
	settings := []string{
		"listen_addresses=",
		"port=" + port,
		fmt.Sprintf(`unix_socket_directories="%s"`, strings.ReplaceAll(c.sockets, `"`, `""`)),
		"max_connections=200",
		"jit=off",
		"log_checkpoints=off",
	}
	if c.config.NoSync {
		settings = append(settings, "fsync=off", "full_page_writes=off")
	}
	var args []string
	for _, setting := range settings {
		args = append(args, "-c", setting)
	}
	return args
}

func (c *Cluster) accepts(ctx context.Context) bool {
	conn, err := pgconn.Connect(ctx, c.URL("postgres"))
	return err == nil && conn.Close(ctx) == nil
}

func (c *Cluster) pidFile() string { return filepath.Join(c.home, dataFolder, "postmaster.pid") }
