package cluster

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"github.com/jackc/pgx/v5/pgconn"
	"go.uber.org/zap"
)

const (
	dataFolder  = "data"
	newFolder   = "data.new"
	defaultPort = 5432

	cannotConnectNow = "57P03" // the SQLSTATE of a Postgres that is starting or recovering
	reminderInterval = 10 * time.Second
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
	if err := c.restoreSockets(); err != nil {
		return nil, err
	}
	c.removeOwnLockFiles()
	postgres, err := c.spawn(home, "postgres", dataFolder, c.serverArgs())
	if err != nil {
		return nil, err
	}
	c.recordPID(postgres)
	if err := c.awaitConnections(ctx, postgres); err != nil {
		postgres.interrupt()
		return nil, err
	}
	return postgres, nil
}

// awaitConnections has no time limit, since recovery after a crash has none. It says what it is waiting for.
func (c *Cluster) awaitConnections(ctx context.Context, postgres *process) error {
	reminders := time.NewTicker(reminderInterval)
	defer reminders.Stop()
	for {
		conn, err := pgconn.Connect(ctx, c.URL("postgres"))
		if err == nil {
			return conn.Close(ctx)
		}
		if refusal, ok := errors.AsType[*pgconn.PgError](err); ok && refusal.Code != cannotConnectNow {
			return fmt.Errorf("the private Postgres refuses the server: %w", err)
		}
		select {
		case <-postgres.exited:
			return c.explainExit(postgres)
		case <-ctx.Done():
			return ctx.Err()
		case <-reminders.C:
			c.config.Log.Warn("waiting for the private Postgres", zap.String("log", postgres.log), zap.Error(err))
		case <-time.After(10 * time.Millisecond):
		}
	}
}

func (c *Cluster) explainExit(postgres *process) error {
	if other := readPID(c.pidFile()); other != 0 && other != postgres.cmd.Process.Pid {
		return fmt.Errorf("a Postgres that linkcast did not start (process %d) seems to be using %s; stop it, or connect to it with --database-url: %w",
			other, filepath.Dir(c.pidFile()), postgres.failure())
	}
	return postgres.failure()
}

// port names the socket, even where there is no TCP port.
func (c *Cluster) port() string { return strconv.Itoa(cmp.Or(c.config.TCPPort, defaultPort)) }

func (c *Cluster) serverArgs() []string {
	settings := []string{
		"listen_addresses=",
		"port=" + c.port(),
		fmt.Sprintf(`unix_socket_directories="%s"`, strings.ReplaceAll(c.sockets, `"`, `""`)),
		"max_connections=200",
		"jit=off",
		"log_checkpoints=off",
	}
	if c.config.NoSync {
		settings = append(settings, "fsync=off", "full_page_writes=off")
	}
	if c.config.TCPPort != 0 {
		settings = append(settings, "listen_addresses=127.0.0.1")
	}
	var args []string
	for _, setting := range settings {
		args = append(args, "-c", setting)
	}
	return args
}
