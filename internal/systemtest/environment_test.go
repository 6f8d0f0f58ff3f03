package systemtest

import (
	"os"
	"testing"

	"github.com/linkcast/linkcast/internal/servertest"
)

func TestAnEmptySecretDrawsAWarningByName(t *testing.T) {
	t.Parallel()
	cmd := command(t.Context(), program(t, "linkcast-server"), "--listen", "127.0.0.1:0", "--database-url", servertest.NewDatabase(t).URL, "--read-token=")
	cmd.Dir, cmd.Env = os.TempDir(), append(cmd.Env, "LINKCAST_WRITE_TOKEN=", "LINKCAST_TLS_CERT=")
	p := startProcess(t, cmd)
	p.awaitLine(0, `"msg":"listening"`)
	p.awaitLine(0, `"warn".*LINKCAST_WRITE_TOKEN is set but empty, so anyone who can connect may read and write`)
	p.awaitLine(0, `"warn".*LINKCAST_TLS_CERT is set but empty, so the server speaks plain HTTP`)
	p.awaitLine(0, `"warn".*--read-token is set but empty`)
}
