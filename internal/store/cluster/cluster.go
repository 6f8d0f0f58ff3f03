// Package cluster runs a private Postgres in a folder, for a server that has
// been given no database. It listens only on a Unix socket that no other user
// can reach, is started again if it dies, and ends with its parent.
package cluster

import (
	"context"
	"errors"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"time"

	"go.uber.org/zap"
)

const (
	superuser           = "linkcast"
	restartDelay        = 250 * time.Millisecond
	socketCheckInterval = time.Second
)

// Config says where the cluster lives.
type Config struct {
	Dir      string // created if it is missing
	Binaries string // the folder of initdb and postgres; empty to search for it
	NoSync   bool   // never wait for the disk: for tests, as a power cut then ruins the data
	TCPPort  int    // also listen on this port of 127.0.0.1: for tests, as it lets every local user in
	Log      *zap.Logger
}

// Cluster is a running Postgres.
type Cluster struct {
	config   Config
	home     string // holds the data folder; it belongs to owner
	owner    account
	binaries string
	sockets  string
	lock     *os.File
	stop     context.CancelFunc
	stopped  chan struct{}
}

// Start creates the cluster if the folder has none, and returns once it accepts
// connections. It fails if another process is using the folder. It removes
// the PG variables from this process's environment.
func Start(ctx context.Context, config Config) (_ *Cluster, err error) {
	dropClientVariables(config.Log)
	config.Dir, err = filepath.Abs(config.Dir)
	if err != nil {
		return nil, err
	}
	c := &Cluster{config: config, home: filepath.Join(config.Dir, "postgres"), stopped: make(chan struct{})}
	c.lock, err = claimFolder(ctx, config.Dir)
	if err != nil {
		return nil, err
	}
	defer func() {
		if err != nil {
			c.release()
		}
	}()
	if err := c.prepare(ctx); err != nil {
		return nil, err
	}
	running, err := c.launch(ctx)
	if err != nil {
		return nil, err
	}
	ctx, c.stop = context.WithCancel(context.WithoutCancel(ctx))
	go c.supervise(ctx, running)
	return c, nil
}

// dropClientVariables unsets PGSERVICE, PGOPTIONS and their like. They describe some
// other database, and pgx would apply them to every connection whatever its URL says.
func dropClientVariables(log *zap.Logger) {
	for _, variable := range os.Environ() {
		if name, _, _ := strings.Cut(variable, "="); strings.HasPrefix(name, "PG") {
			log.Info("the private Postgres ignores a variable", zap.String("variable", name))
			_ = os.Unsetenv(name)
		}
	}
}

// URL connects to a database of the cluster. A new cluster has one, "postgres".
func (c *Cluster) URL(database string) string {
	return "postgres:///" + database + "?" + url.Values{"host": {c.sockets}, "port": {c.port()}, "user": {superuser}, "sslmode": {"disable"}}.Encode()
}

// Stop shuts the cluster down cleanly and frees the folder.
func (c *Cluster) Stop() {
	c.stop()
	<-c.stopped
	c.release()
}

func (c *Cluster) release() {
	c.removeSockets()
	_ = c.lock.Close()
}

func (c *Cluster) prepare(ctx context.Context) (err error) {
	major, err := storedMajor(filepath.Join(c.home, dataFolder))
	if err != nil {
		return err
	}
	c.binaries, err = findBinaries(ctx, c.config.Binaries, major)
	if err != nil {
		return err
	}
	c.owner, err = prepareHome(c.home)
	if err != nil {
		return err
	}
	if major == 0 {
		if err := c.initialize(ctx); err != nil {
			return err
		}
	}
	return c.createSockets()
}

// supervise keeps Postgres running until ctx ends.
func (c *Cluster) supervise(ctx context.Context, running *process) {
	defer close(c.stopped)
	for {
		select {
		case <-ctx.Done():
			running.interrupt()
			return
		case <-time.After(socketCheckInterval):
			if !c.socketGone() {
				continue
			}
			c.config.Log.Warn("the socket of the private Postgres was removed; starting it again", zap.String("folder", c.sockets))
			running.interrupt()
		case <-running.exited:
			c.config.Log.Warn("the private Postgres ended; starting it again", zap.Error(running.failure()))
		}
		running = c.relaunch(ctx)
		if running == nil {
			return
		}
	}
}

// relaunch returns nil if ctx ends first.
func (c *Cluster) relaunch(ctx context.Context) *process {
	for delay := restartDelay; pause(ctx, delay) == nil; delay = min(2*delay, 10*time.Second) {
		running, err := c.launch(ctx)
		if err == nil {
			return running
		}
		if !errors.Is(err, context.Canceled) {
			c.config.Log.Error("cannot start the private Postgres", zap.Error(err))
		}
	}
	return nil
}

func pause(ctx context.Context, d time.Duration) error {
	select {
	case <-ctx.Done():
		return ctx.Err()
	case <-time.After(d):
		return nil
	}
}
