package server

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"
	"unicode"

	"github.com/alecthomas/kong"

	"github.com/linkcast/linkcast/internal/service"
)

// Config is the server's command line. Parse fills in the defaults.
type Config struct {
	Listen string `default:"127.0.0.1:8080" help:"Address to listen on. Beyond loopback it needs a token or --allow-unauthenticated."`
	Demo   bool   `help:"Load a simulated network named demo, unless there is one."`

	DatabaseURL string `group:"Storage" name:"database-url" env:"LINKCAST_DATABASE_URL,DATABASE_URL" placeholder:"URL" help:"Postgres 13 or later. Without it the server runs a private one in --data-dir."`
	DataDir     string `group:"Storage" placeholder:"DIR" help:"Folder of the private Postgres. Default: ~/.local/share/linkcast, or /var/lib/linkcast for root."`
	PostgresBin string `group:"Storage" placeholder:"DIR" help:"Folder of initdb and postgres. Default: the newest on PATH or where packages put them."`
	ReadOnly    bool   `group:"Storage" help:"Follow the database and serve reads; refuse writes and compute no steps."`

	ReadToken            []string `group:"Access" placeholder:"TOKEN" help:"Bearer tokens that may read. Prefer the variable: other users can see a command line."`
	WriteToken           []string `group:"Access" placeholder:"TOKEN" help:"Bearer tokens that may read and write."`
	AnonymousReads       bool     `group:"Access" help:"Let anyone read, though tokens are set."`
	AllowUnauthenticated bool     `group:"Access" help:"Listen beyond loopback with no token, so that anyone who can connect may read and write."`
	AllowedHost          []string `group:"Access" placeholder:"NAME" help:"Host names with a dot that requests without a token may use; * allows any."`
	TLSCert              string   `group:"Access" name:"tls-cert" placeholder:"FILE" help:"Certificate chain in PEM. With --tls-key, the server speaks HTTPS only."`
	TLSKey               string   `group:"Access" name:"tls-key" placeholder:"FILE" help:"Private key in PEM."`
	Pprof                bool     `group:"Access" help:"Serve Go's profiles at /debug/pprof/, to write tokens if there are any."`

	MemoryBudget  Bytes         `group:"Limits" placeholder:"SIZE" help:"Memory for the whole server, such as 4GiB. Default: three quarters of what the container or machine has."`
	MaxTriangle   Bytes         `group:"Limits" default:"2GiB" help:"Memory for one network's state of all pairs; a larger network is sampled. 0 samples every network."`
	MaxBody       Bytes         `group:"Limits" default:"256MiB" help:"Size of a request body, before and after decompression."`
	MaxNetworks   int           `group:"Limits" default:"1000" help:"Networks in the database."`
	MaxQueued     int           `group:"Limits" default:"5000" help:"Snapshots that may wait in one network."`
	Workers       int           `group:"Limits" default:"8" help:"Networks whose steps this server computes at once. They share all cores and the memory budget."`
	ClientTimeout time.Duration `group:"Limits" default:"20s" help:"How long a client may stall while sending or receiving."`
	MemoryWait    time.Duration `group:"Limits" default:"30s" help:"How long a request waits for room in the memory budget before it answers 429."`
	StepWait      time.Duration `group:"Limits" default:"30s" help:"How long a POST waits for its step before it answers 202."`

	LogLevel  string `group:"Logs" default:"info" enum:"debug,info,warn,error" help:"One of debug, info, warn, error."`
	LogFormat string `group:"Logs" default:"json" enum:"json,text" help:"One of json, text."`

	Version kong.VersionFlag `env:"-" help:"Print the version and exit."`

	// Observe, if set, wraps what is told of each step. Tests hold a step up with it, or make it panic.
	Observe func(service.Observer) service.Observer `kong:"-"`
}

// Parse reads a command line, with the options of the program that has it.
func Parse(args []string, options ...kong.Option) (Config, error) {
	var config Config
	parser, err := kong.New(&config, options...)
	if err == nil {
		_, err = parser.Parse(args)
	}
	return config, err
}

func (c *Config) check() error {
	for flag, positive := range map[string]bool{
		"--max-body": c.MaxBody > 0, "--max-networks": c.MaxNetworks > 0, "--max-queued": c.MaxQueued > 0,
		"--workers": c.Workers > 0, "--client-timeout": c.ClientTimeout > 0, "--step-wait": c.StepWait > 0, "--memory-wait": c.MemoryWait > 0,
	} {
		if !positive {
			return fmt.Errorf("%s must be above 0", flag)
		}
	}
	for _, token := range c.tokens() {
		if token == "" || strings.ContainsFunc(token, func(r rune) bool { return r <= ' ' || r >= unicode.MaxASCII }) {
			return errors.New("a token is empty, or has a space or a character outside ASCII; make one with: openssl rand -hex 32")
		}
	}
	switch {
	case c.MemoryBudget != 0 && c.MemoryBudget < minBudget:
		return fmt.Errorf("--memory-budget is %d bytes; give at least %dMiB, with its unit", c.MemoryBudget, minBudget>>20)
	case (c.TLSCert == "") != (c.TLSKey == ""):
		return errors.New("--tls-cert and --tls-key go together")
	case c.ReadOnly && c.DatabaseURL == "":
		return errors.New("--read-only follows a database that another server writes; name it with --database-url")
	case c.ReadOnly && c.Demo:
		return errors.New("--demo writes a network, which --read-only forbids; load it through another server")
	default:
		return nil
	}
}

func (c *Config) tokens() []string { return slices.Concat(c.ReadToken, c.WriteToken) }

func (c *Config) dataDir() (string, error) {
	if c.DataDir != "" {
		return c.DataDir, nil
	}
	if shared := os.Getenv("XDG_DATA_HOME"); shared != "" {
		return filepath.Join(shared, "linkcast"), nil
	}
	if os.Geteuid() == 0 {
		return "/var/lib/linkcast", nil
	}
	home, err := os.UserHomeDir()
	if err != nil {
		return "", fmt.Errorf("no place for the data; give --data-dir or --database-url: %w", err)
	}
	return filepath.Join(home, ".local", "share", "linkcast"), nil
}
