package main

import (
	"os"
	"strings"

	"go.uber.org/zap"

	"github.com/linkcast/linkcast/internal/server"
)

// dropEmptyVariables reads an empty variable, as templates leave them, as one that is not set. It returns their names.
func dropEmptyVariables() (names []string) {
	for _, variable := range os.Environ() {
		if name, value, _ := strings.Cut(variable, "="); (strings.HasPrefix(name, "LINKCAST_") || name == "DATABASE_URL") && value == "" {
			_ = os.Unsetenv(name)
			names = append(names, name)
		}
	}
	return names
}

// warnOfEmptySettings names those whose absence opens the server or moves its data. Most often a secret failed to load.
func warnOfEmptySettings(log *zap.Logger, config server.Config, emptyVariables []string) {
	empty := emptyVariables
	for flag, tokens := range map[string][]string{"--read-token": config.ReadToken, "--write-token": config.WriteToken} {
		if tokens != nil && len(tokens) == 0 {
			empty = append(empty, flag)
		}
	}
	for _, name := range empty {
		if outcome := outcomeWithout(strings.ToUpper(name), config); outcome != "" {
			log.Warn(name+" is set but empty, so "+outcome, zap.String("setting", name))
		}
	}
}

func outcomeWithout(setting string, config server.Config) string {
	switch {
	case strings.HasSuffix(setting, "TOKEN") && len(config.ReadToken)+len(config.WriteToken) == 0:
		return "anyone who can connect may read and write"
	case strings.HasSuffix(setting, "TOKEN"):
		return "it adds no token"
	case strings.Contains(setting, "_TLS_") && config.TLSCert == "":
		return "the server speaks plain HTTP"
	case strings.HasSuffix(setting, "DATABASE_URL") && config.DatabaseURL == "":
		return "the server runs a private Postgres"
	default:
		return ""
	}
}
