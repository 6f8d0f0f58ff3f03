package cluster

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"time"
)

const (
	exitGrace     = 2 * time.Second // for a process that was killed to let go of its locks
	shutdownGrace = time.Minute
)

var errLocked = errors.New("locked")

// claimFolder makes this process the only server on dir, until the file is closed.
func claimFolder(ctx context.Context, dir string) (*os.File, error) {
	if err := os.MkdirAll(dir, 0o755); err != nil {
		return nil, fmt.Errorf("cannot create the data folder; choose another with --data-dir: %w", err)
	}
	lock, err := os.OpenFile(filepath.Join(dir, "server.lock"), os.O_RDWR|os.O_CREATE, 0o600)
	if err != nil {
		return nil, fmt.Errorf("cannot write to the data folder; choose another with --data-dir: %w", err)
	}
	if err = flock(ctx, lock, exitGrace); err == nil {
		return lock, nil
	}
	_ = lock.Close()
	if errors.Is(err, errLocked) {
		err = fmt.Errorf("the data folder %s is in use by another linkcast server; stop that one, choose another folder with --data-dir, or give both a --database-url", dir)
	}
	return nil, err
}

// claimHome opens and locks home. Every Postgres process inherits that lock,
// so to get it is to know that none from an earlier start is left.
func (c *Cluster) claimHome(ctx context.Context) (*os.File, error) {
	home, err := os.Open(c.home)
	if err != nil {
		return nil, err
	}
	if err = flock(ctx, home, exitGrace); errors.Is(err, errLocked) {
		c.interruptOrphan()
		err = flock(ctx, home, shutdownGrace)
	}
	if err != nil {
		_ = home.Close()
		return nil, fmt.Errorf("waiting for an earlier Postgres on %s to end: %w", c.home, err)
	}
	return home, nil
}

// interruptOrphan stops the Postgres that a killed server left on this folder.
func (c *Cluster) interruptOrphan() {
	if pid := readPID(c.pidFile()); pid > 1 {
		_ = syscall.Kill(pid, syscall.SIGINT)
	}
}

func (c *Cluster) pidFile() string { return filepath.Join(c.home, dataFolder, "postmaster.pid") }

// pidRecord holds the process id of the last Postgres that a server started here.
func (c *Cluster) pidRecord() string { return filepath.Join(c.config.Dir, "postgres.pid") }

// recordPID may fail, as on a full disk. Postgres then judges the next start's pid file itself.
func (c *Cluster) recordPID(postgres *process) {
	_ = os.WriteFile(c.pidRecord(), []byte(strconv.Itoa(postgres.cmd.Process.Pid)), 0o600)
}

// removeOwnLockFiles is called with home claimed, so no Postgres of ours is left, but a new one
// would believe its lock files if their process id is in use again. A Postgres that was started
// by hand holds no claim, and its pid file is all that keeps a second one from ruining the data.
func (c *Cluster) removeOwnLockFiles() {
	if pid := readPID(c.pidFile()); pid == 0 || pid == readPID(c.pidRecord()) {
		_ = os.Remove(c.pidFile())
	}
	_ = os.Remove(c.socketFile() + ".lock")
}

// readPID returns the number on a file's first line, or 0.
func readPID(path string) int {
	content, _ := os.ReadFile(path)
	first, _, _ := strings.Cut(string(content), "\n")
	pid, _ := strconv.Atoi(first)
	return pid
}

func flock(ctx context.Context, file *os.File, patience time.Duration) error {
	for deadline := time.Now().Add(patience); time.Now().Before(deadline); {
		if err := syscall.Flock(int(file.Fd()), syscall.LOCK_EX|syscall.LOCK_NB); !errors.Is(err, syscall.EWOULDBLOCK) {
			return err
		}
		if err := pause(ctx, 10*time.Millisecond); err != nil {
			return err
		}
	}
	return errLocked
}
