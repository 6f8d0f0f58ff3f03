package store_test

import (
	"context"
	"fmt"
	"net"
	"os"
	"testing"
	"time"

	"go.uber.org/zap"
	"golang.org/x/sys/unix"

	"github.com/linkcast/linkcast/internal/servertest"
	"github.com/linkcast/linkcast/internal/store"
	"github.com/linkcast/linkcast/internal/store/cluster"
)

// startOnTCP returns the URL of a new Postgres on loopback, with the parameters that hosted databases hand out.
func startOnTCP(t *testing.T) string {
	t.Helper()
	free, err := net.Listen("tcp", "127.0.0.1:0")
	check(t, err)
	port := free.Addr().(*net.TCPAddr).Port
	check(t, free.Close())
	postgres, err := cluster.Start(t.Context(), cluster.Config{
		Dir: t.TempDir(), Binaries: os.Getenv(servertest.BinariesVariable), NoSync: true, TCPPort: port, Log: zap.NewNop(),
	})
	check(t, err)
	t.Cleanup(postgres.Stop)
	return fmt.Sprintf("postgres://linkcast@127.0.0.1:%d/postgres?sslmode=disable&keepalives=1&keepalives_idle=30&gssencmode=disable&sslcompression=0", port)
}

// dropAllPackets makes a socket deaf, so that to its peer the host has vanished.
func dropAllPackets(t *testing.T, conn net.Conn) {
	t.Helper()
	socket, err := conn.(*net.TCPConn).SyscallConn()
	check(t, err)
	acceptNothing := unix.SockFprog{Len: 1, Filter: &unix.SockFilter{Code: unix.BPF_RET | unix.BPF_K}}
	check(t, socket.Control(func(fd uintptr) {
		err = unix.SetsockoptSockFprog(int(fd), unix.SOL_SOCKET, unix.SO_ATTACH_FILTER, &acceptNothing)
	}))
	check(t, err)
}

// The host vanishes while an answer is on its way to it, so Postgres sends no keepalives. It is
// in the middle of a statement, so the limit on idle transactions does not apply either.
func TestAVanishedHostLosesItsLocks(t *testing.T) {
	t.Parallel()
	url := startOnTCP(t)
	vanishing, err := open(t, url, false)
	check(t, err)
	appendEmpty(t, vanishing)
	pooled, err := vanishing.Pool().Acquire(t.Context())
	check(t, err)
	conn := pooled.Hijack().PgConn()
	defer conn.Conn().Close()
	_, err = conn.Exec(t.Context(), `BEGIN; SELECT FROM networks FOR UPDATE`).ReadAll()
	check(t, err)
	dropAllPackets(t, conn.Conn())
	conn.Exec(context.Background(), `SELECT repeat('x', 20000000)`)

	survivor, err := store.Open(t.Context(), store.Config{URL: url, Workers: 1, LockWait: time.Minute, Log: zap.NewNop()})
	check(t, err)
	defer survivor.Close()
	check(t, survivor.DeleteNetwork(t.Context(), "net"))
}
