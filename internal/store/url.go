package store

import (
	"cmp"
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"maps"
	"net"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgx/v5/pgxpool"
	"go.uber.org/zap"
)

// pgx sends every parameter that it does not know to Postgres as a setting, and Postgres
// then refuses the connection. This file takes out those that are meant for a client.

// ignoredParameters only tune a client, so a connection is as safe without them.
var ignoredParameters = []string{
	"gssdelegation", "gsslib", "load_balance_hosts", "sslcompression", "sslkeylogfile", // libpq's
	"connection_limit", "pool_timeout", "socket_timeout", "statement_cache_size", // Prisma's, in the URLs of many hosts
	"supa", "uselibpqcompat", "workaround", // Supabase's and Vercel's
}

// refusedParameters ask for a protection that pgx cannot give.
var refusedParameters = []string{"requirepeer", "sslcrl", "sslcrldir"}

var tlsVersions = map[string]uint16{"": 0, "TLSv1": tls.VersionTLS10, "TLSv1.1": tls.VersionTLS11, "TLSv1.2": tls.VersionTLS12, "TLSv1.3": tls.VersionTLS13}

// parameters are those of a URL that pgx has left over.
type parameters map[string]string

func (p parameters) take(name string) string {
	defer delete(p, name)
	return p[name]
}

func parseURL(url string, log *zap.Logger) (*pgxpool.Config, error) {
	config, err := pgxpool.ParseConfig(url)
	if err != nil {
		// pgx quotes the URL, and cannot be sure of finding the password in a broken one.
		return nil, errors.New("the database URL cannot be read; write it as postgres://user:password@host:5432/database, " +
			"percent-encode special characters, and check the PG variables and any files that they or the URL name")
	}
	c := &config.ConnConfig.Config
	c.ConnectTimeout = cmp.Or(c.ConnectTimeout, connectTimeout)
	p := parameters(c.RuntimeParams)
	p["application_name"] = cmp.Or(p["application_name"], p.take("fallback_application_name"), "linkcast")
	p["client_encoding"] = "UTF8" // the only one that pgx speaks
	schema := p.take("schema")
	if schema != "" && schema != "public" {
		p["search_path"] = schema
	}
	if p.take("pgbouncer") == "true" {
		log.Warn("the database URL has pgbouncer=true, which usually names a pooler in transaction mode; linkcast needs session mode or a direct connection")
	}
	maps.DeleteFunc(p, func(name, _ string) bool { return slices.Contains(ignoredParameters, name) })
	if err := errors.Join(p.applyHostAddresses(c), p.applyKeepalives(c), p.applyEncryption(c)); err != nil {
		return nil, fmt.Errorf("in the database URL, %w", err)
	}
	return config, nil
}

// applyHostAddresses connects to hostaddr, while certificates are still checked against host.
func (p parameters) applyHostAddresses(c *pgconn.Config) error {
	list := p.take("hostaddr")
	if list == "" {
		return nil
	}
	hosts := []string{c.Host}
	for _, fallback := range c.Fallbacks {
		hosts = append(hosts, fallback.Host)
	}
	hosts = slices.Compact(hosts) // a host comes twice where TLS is optional
	addresses := strings.Split(list, ",")
	if len(addresses) != len(hosts) || strings.HasPrefix(c.Host, "/") {
		return errors.New("hostaddr needs one host name for each address; give the address as the host instead")
	}
	lookUp := c.LookupFunc
	c.LookupFunc = func(ctx context.Context, host string) ([]string, error) {
		return lookUp(ctx, cmp.Or(addresses[slices.Index(hosts, host)], host))
	}
	return nil
}

func (p parameters) applyKeepalives(c *pgconn.Config) (err error) {
	number := func(name string) int {
		n, invalid := strconv.Atoi(cmp.Or(p.take(name), "0")) // 0 is the default, for Go as for libpq
		if invalid != nil {
			err = fmt.Errorf("%s must be a whole number", name)
		}
		return n
	}
	dialer := &net.Dialer{Timeout: c.ConnectTimeout, KeepAlive: -1, KeepAliveConfig: net.KeepAliveConfig{
		Enable:   p.take("keepalives") != "0",
		Idle:     time.Duration(number("keepalives_idle")) * time.Second,
		Interval: time.Duration(number("keepalives_interval")) * time.Second,
		Count:    number("keepalives_count"),
	}}
	c.DialFunc = dialer.DialContext
	return err
}

func (p parameters) applyEncryption(c *pgconn.Config) error {
	for _, name := range refusedParameters {
		if p.take(name) != "" {
			return fmt.Errorf("%s asks for a check that linkcast cannot make; remove it", name)
		}
	}
	if p.take("gssencmode") == "require" {
		return errors.New("gssencmode=require asks for an encryption that linkcast lacks; use sslmode=verify-full instead")
	}
	oldest, knownOldest := tlsVersions[p.take("ssl_min_protocol_version")]
	newest, knownNewest := tlsVersions[p.take("ssl_max_protocol_version")]
	if !knownOldest || !knownNewest {
		return errors.New("ssl_min_protocol_version and ssl_max_protocol_version take TLSv1.2 or TLSv1.3")
	}
	attempts := append([]*pgconn.FallbackConfig{{TLSConfig: c.TLSConfig}}, c.Fallbacks...)
	required := p.take("requiressl") == "1"
	for _, attempt := range attempts {
		if attempt.TLSConfig != nil {
			attempt.TLSConfig.MinVersion, attempt.TLSConfig.MaxVersion = oldest, newest
		} else if required {
			return errors.New("requiressl=1 is obsolete; write sslmode=require")
		}
	}
	return nil
}
