package store

import (
	"crypto/tls"
	"maps"
	"strings"
	"testing"

	"go.uber.org/zap"
)

const someURL = "postgres://user:hunter2@db.example.com/app?"

func TestOnlySettingsOfPostgresAreSentToIt(t *testing.T) {
	t.Parallel()
	config, err := parseURL(someURL+"sslmode=require&ssl_min_protocol_version=TLSv1.3&hostaddr=127.0.0.9&channel_binding=require&keepalives=1&keepalives_idle=30"+
		"&gssencmode=prefer&sslcompression=0&requiressl=1&supa=base-pooler.x&pgbouncer=true&connection_limit=1&schema=graphs"+
		"&fallback_application_name=mine&client_encoding=auto&options=endpoint%3Dep-1", zap.NewNop())
	if err != nil {
		t.Fatal(err)
	}
	c := config.ConnConfig
	if want := map[string]string{"application_name": "mine", "client_encoding": "UTF8", "search_path": "graphs", "options": "endpoint=ep-1"}; !maps.Equal(c.RuntimeParams, want) {
		t.Errorf("Postgres is sent %v, want %v", c.RuntimeParams, want)
	}
	addresses, err := c.LookupFunc(t.Context(), c.Host)
	if err != nil || addresses[0] != "127.0.0.9" || c.TLSConfig.ServerName != "db.example.com" || c.TLSConfig.MinVersion != tls.VersionTLS13 {
		t.Errorf("it connects to %v (%v) as %s, with TLS from %x", addresses, err, c.TLSConfig.ServerName, c.TLSConfig.MinVersion)
	}
}

func TestAProtectionThatCannotBeGivenIsRefusedByName(t *testing.T) {
	t.Parallel()
	for _, parameter := range []string{
		"gssencmode=require", "sslcrl=revoked.pem", "requirepeer=postgres", "requiressl=1&sslmode=prefer",
		"ssl_min_protocol_version=SSLv3", "keepalives_idle=soon", "hostaddr=127.0.0.1,127.0.0.2",
	} {
		name, _, _ := strings.Cut(parameter, "=")
		if _, err := parseURL(someURL+parameter, zap.NewNop()); err == nil || !strings.Contains(err.Error(), name) || strings.Contains(err.Error(), "hunter2") {
			t.Errorf("%s: got %v", parameter, err)
		}
	}
}
