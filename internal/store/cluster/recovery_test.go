package cluster

import (
	"os"
	"os/exec"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"
)

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func awaitRow(t *testing.T, c *Cluster, after string) {
	t.Helper()
	for deadline := time.Now().Add(time.Minute); ; time.Sleep(20 * time.Millisecond) {
		rows, err := count(t, c, "")
		if rows == 1 {
			return
		}
		if time.Now().After(deadline) {
			t.Fatalf("after %s: %d rows, %v", after, rows, err)
		}
	}
}

// The subtests share one cluster, as creating one takes a second.
func TestAClusterCopesWithItsSurroundings(t *testing.T) {
	for name, value := range map[string]string{
		"PGSERVICE": "elsewhere", "PGOPTIONS": "-c role=nobody", "PGCHANNELBINDING": "require", "PGREQUIREAUTH": "scram-sha-256", "PGTARGETSESSIONATTRS": "standby",
	} {
		t.Setenv(name, value)
	}
	config := configIn(t.TempDir())
	c, err := Start(t.Context(), config)
	check(t, err)
	_, err = count(t, c, `CREATE TABLE kept AS SELECT 1`)
	check(t, err)

	t.Run("the socket or its folder is removed", func(t *testing.T) {
		defer c.Stop()
		for _, path := range []string{c.sockets, c.socketFile()} {
			check(t, os.RemoveAll(path))
			awaitRow(t, c, "removing "+path)
		}
	})

	t.Run("a Postgres was started by hand", func(t *testing.T) {
		check(t, c.createSockets())
		defer c.removeSockets()
		unclaimed, err := os.Open(c.home)
		check(t, err)
		defer unclaimed.Close()
		byHand, err := c.spawn(unclaimed, "postgres", dataFolder, c.serverArgs())
		check(t, err)
		defer byHand.interrupt()
		awaitRow(t, c, "a start by hand")
		second, err := Start(t.Context(), config)
		if err == nil {
			second.Stop()
		}
		if err == nil || !strings.Contains(err.Error(), "did not start") || readPID(c.pidFile()) != byHand.cmd.Process.Pid {
			t.Errorf("got %v, and the pid file holds %d", err, readPID(c.pidFile()))
		}
		awaitRow(t, c, "the refused start")
	})

	t.Run("the process id of a killed Postgres is in use again", func(t *testing.T) {
		unrelated := exec.CommandContext(t.Context(), "sleep", "600")
		unrelated.SysProcAttr = &syscall.SysProcAttr{Credential: c.owner.credential}
		check(t, unrelated.Start())
		t.Cleanup(func() { _ = unrelated.Wait() })
		for _, path := range []string{c.pidFile(), c.pidRecord()} {
			check(t, os.WriteFile(path, []byte(strconv.Itoa(unrelated.Process.Pid)+"\n"), 0o644))
		}
		restarted, err := Start(t.Context(), config)
		check(t, err)
		defer restarted.Stop()
		awaitRow(t, restarted, "a start")
	})
}
