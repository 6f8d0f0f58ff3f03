package systemtest

import (
	"fmt"
	"net"
	"net/http"
	"strings"
	"syscall"
	"testing"

	"github.com/linkcast/linkcast/internal/servertest"
)

// startProxy runs the example in deploy/ in front of three replicas, which it calls a, b and c.
func startProxy(t *testing.T, replicas []*server) servertest.Client {
	t.Helper()
	address := freeAddress(t)
	config := strings.NewReplacer(
		"127.0.0.1:8080", address, "linkcast-a:8080", replicas[0].address, "linkcast-b:8080", replicas[1].address, "linkcast-c:8080", replicas[2].address,
		"inter 1s", "inter 20s", // on a loaded machine a quick check could fail, and move networks
	).Replace(readFile(t, checkout, "deploy", "haproxy", "haproxy.cfg"))
	if strings.Contains(config, ":8080") {
		t.Fatal("the addresses in haproxy.cfg have changed")
	}
	for _, s := range replicas {
		servertest.Eventually(t, "a replica is ready", func() bool { return s.Get("/readyz").Status == http.StatusOK })
	}
	startProcess(t, command(t.Context(), tool(t, "haproxy"), "-db", "-f", writeFile(t, "haproxy.cfg", config)))
	servertest.Eventually(t, "the proxy listens", func() bool {
		conn, err := net.Dial("tcp", address)
		return err == nil && conn.Close() == nil
	})
	return servertest.NewClient(t, "http://"+address)
}

func TestTheRoutingExampleGivesEachServerAThirdOfTheNetworks(t *testing.T) {
	t.Parallel()
	const networks = 300
	replicas := startReplicas(t, servertest.NewDatabase(t), 3)
	proxy := startProxy(t, replicas)
	serverOf := func(r servertest.Response) string { return r.Header.Get("X-Linkcast-Server") }
	homes, shares := map[string]string{}, map[string]int{}
	for i := range networks {
		path := networkPath(fmt.Sprint("customer-", i))
		homes[path] = serverOf(proxy.Get(path))
		shares[homes[path]]++
		if other := serverOf(proxy.Get(path + "/top?kind=new")); other != homes[path] {
			t.Fatalf("%s goes to %s, and its ranking to %s", path, homes[path], other)
		}
	}
	for _, name := range []string{"a", "b", "c"} {
		if shares[name] < networks/4 {
			t.Errorf("the shares are %v", shares)
		}
	}

	victim := serverOf(proxy.Post("customer-0", `{"edges": [["a", "b"]]}`).Want(http.StatusCreated))
	replicas[victim[0]-'a'].end(syscall.SIGKILL)
	servertest.Eventually(t, "another server answers", func() bool {
		return proxy.Get(networkPath("customer-0")+"/probability?source=a&target=b").Status == http.StatusOK
	})
	for path, home := range homes {
		if home != victim && serverOf(proxy.Get(path)) != home {
			t.Fatalf("%s moved from %s, which is up", path, home)
		}
	}
}
