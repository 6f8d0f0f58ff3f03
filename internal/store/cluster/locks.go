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
	content, _ := os.ReadFile(c.pidFile())
	first, _, _ := strings.Cut(string(content), "\n")
	if pid, err := strconv.Atoi(first); err == nil && pid > 1 {
		_ = syscall.Kill(pid, syscall.SIGINT)
	}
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
