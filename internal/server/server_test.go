package server_test

import (
	"crypto/ed25519"
	"crypto/rand"
	"crypto/tls"
	"crypto/x509"
	"encoding/pem"
	"net"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/prometheus/client_golang/prometheus/testutil/promlint"
	"go.uber.org/zap"

	"github.com/linkcast/linkcast/internal/server"
	"github.com/linkcast/linkcast/internal/servertest"
)

func TestMain(m *testing.M) { servertest.Main(m) }

const oneEdge = `{"edges":[["a","b"]]}`

func check(tb testing.TB, err error) {
	tb.Helper()
	if err != nil {
		tb.Fatal(err)
	}
}

func same(t *testing.T, what, got, want string) {
	t.Helper()
	if got != want {
		t.Fatalf("%s:\n got %.400s\nwant %.400s", what, got, want)
	}
}

func TestAMistakenCommandLineIsExplainedBeforeAnythingStarts(t *testing.T) {
	t.Parallel()
	for args, want := range map[string]string{
		"--listen :0":           "--allow-unauthenticated",
		"--listen 8080":         "host and port",
		"--tls-cert a.pem":      "--tls-key",
		"--read-only":           "--database-url",
		"--memory-budget 512":   "with its unit",
		"--max-body big":        "not a size",
		"--workers 0":           "--workers",
		"--write-token pass\tx": "a token is empty, or has a space",
	} {
		config, err := server.Parse(append([]string{"--data-dir", t.TempDir(), "--listen", "127.0.0.1:0"}, strings.Split(args, " ")...))
		if err == nil {
			var running *server.Server
			running, err = server.Start(t.Context(), config, zap.NewNop())
			if err == nil {
				running.Stop()
			}
		}
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want a mention of %s", args, err, want)
		}
	}
}

func TestTLSIsServedFromFlags(t *testing.T) {
	t.Parallel()
	public, private, err := ed25519.GenerateKey(nil)
	check(t, err)
	template := &x509.Certificate{NotAfter: time.Now().Add(time.Hour), IPAddresses: []net.IP{net.IPv4(127, 0, 0, 1)}}
	certificate, err := x509.CreateCertificate(rand.Reader, template, template, public, private)
	check(t, err)
	key, err := x509.MarshalPKCS8PrivateKey(private)
	check(t, err)
	both := append(pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: certificate}), pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: key})...)
	file := filepath.Join(t.TempDir(), "server.pem")
	check(t, os.WriteFile(file, both, 0o600))

	s := servertest.Start(t, func(c *server.Config) { c.TLSCert, c.TLSKey = file, file })
	roots := x509.NewCertPool()
	roots.AppendCertsFromPEM(both)
	s.HTTP.Transport = &http.Transport{TLSClientConfig: &tls.Config{RootCAs: roots}}
	s.Load("net", oneEdge)
	same(t, "scheme", s.URL[:6], "https:")
}

func TestTheDemoLoadsOnceAndItsCommandWorks(t *testing.T) {
	t.Parallel()
	s := servertest.Start(t, func(c *server.Config) { c.Demo = true })
	before := s.Get("/v1/networks/demo").Want(200).Body
	s = s.Restart()
	same(t, "the demo after a restart", s.Get("/v1/networks/demo").Body, before)
	command := s.DemoCommand(t.Context())
	path := strings.TrimSuffix(strings.TrimPrefix(command, "curl '"+s.URL), "'")
	if answer := servertest.Decode[struct{ Probability float64 }](s.Get(path).Want(200)); answer.Probability <= 0 {
		t.Errorf("%s gives no forecast", command)
	}
}

func TestMetricsFollowTheNetworks(t *testing.T) {
	t.Parallel()
	s := servertest.Start(t)
	s.Do("PUT", "/v1/networks/net", `{"model":"adaptive"}`).Want(201)
	s.Load("net", servertest.SmallSeries(1, 4)...)
	s.Do("PUT", "/v1/networks/net/watch", `{"pairs":[["n1","n2"],["n2","n1"],["n1","not \"yet\""]]}`).Want(200)
	s.Do("ODD", "/nothing/here", "")
	text := s.Get("/metrics").Want(200).Body
	for _, series := range []string{
		`linkcast_network_step{network="net"} 4`,
		`linkcast_network_skill{model="closed_form",network="net"} `,
		`linkcast_network_skill{model="adaptive",network="net"} `,
		`linkcast_watched_pair_probability{network="net",source="n1",target="n2"} 0.`,
		`linkcast_http_requests_total{method="POST",route="/v1/networks/{name}/snapshots",status="201"} 4`,
		`linkcast_http_requests_total{method="other",route="unmatched",`,
		`linkcast_step_stage_duration_seconds_count{stage="fit"} `,
	} {
		if !strings.Contains(text, "\n"+series) {
			t.Errorf("the metrics lack %s", series)
		}
	}
	if problems, err := promlint.New(strings.NewReader(text)).Lint(); err != nil || len(problems) > 0 {
		t.Errorf("promlint: %v %v", problems, err)
	}
	s.Do("DELETE", "/v1/networks/net", "").Want(204)
	if text := s.Get("/metrics").Body; strings.Contains(text, `network="net"`) || !strings.Contains(text, `{holder="views"} 0`+"\n") {
		t.Error("the deleted network is still in the metrics")
	}
}
