package cluster

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
)

// minMajor is the first Postgres with gen_random_uuid built in.
const minMajor = 13

const installAdvice = "install it (Debian, Ubuntu: apt-get install postgresql; Fedora, RHEL: dnf install postgresql-server; " +
	"macOS: brew install postgresql@17), name the folder of its initdb with --postgres-bin, or give --database-url"

// usualPlaces are where packages put Postgres without adding it to PATH.
var usualPlaces = []string{
	"/usr/lib/postgresql/*/bin",         // Debian, Ubuntu
	"/usr/pgsql-*/bin",                  // RHEL, Fedora
	"/usr/libexec/postgresql*",          // Alpine
	"/opt/homebrew/opt/postgresql*/bin", // Homebrew on Apple silicon
	"/usr/local/opt/postgresql*/bin",    // Homebrew on Intel
	"/home/linuxbrew/.linuxbrew/opt/postgresql*/bin",
	"/Applications/Postgres.app/Contents/Versions/*/bin",
	"/usr/local/pgsql/bin", // built from source
}

var versionPattern = regexp.MustCompile(`\(PostgreSQL\) (\d+)`)

// Binaries returns the folder of the newest Postgres that is installed.
func Binaries(ctx context.Context) (string, error) { return findBinaries(ctx, "", 0) }

// findBinaries returns the folder of a Postgres of the wanted major version, or
// with 0 the newest. If chosen is set, it looks nowhere else.
func findBinaries(ctx context.Context, chosen string, wanted int) (string, error) {
	best, bestMajor := "", minMajor-1
	for _, folder := range candidates(chosen) {
		if major := installedMajor(ctx, folder); major > bestMajor && (wanted == 0 || major == wanted) {
			best, bestMajor = folder, major
		}
	}
	where := "was not found"
	if chosen != "" {
		where = "is not in " + chosen
	}
	switch {
	case best != "":
		return best, nil
	case wanted != 0:
		return "", fmt.Errorf("the data folder was written by Postgres %d, which %s; %s", wanted, where, installAdvice)
	default:
		return "", fmt.Errorf("a private database needs Postgres %d or later, which %s; %s", minMajor, where, installAdvice)
	}
}

func candidates(chosen string) []string {
	if chosen != "" {
		folder, _ := filepath.Abs(chosen)
		return []string{folder}
	}
	var folders []string
	if initdb, err := exec.LookPath("initdb"); err == nil {
		if target, err := filepath.EvalSymlinks(initdb); err == nil {
			folders = append(folders, filepath.Dir(target))
		}
	}
	for _, pattern := range usualPlaces {
		matches, _ := filepath.Glob(pattern)
		folders = append(folders, matches...)
	}
	return folders
}

// installedMajor is 0 for a folder without a server, such as that of a client-only package.
func installedMajor(ctx context.Context, folder string) int {
	output, _ := exec.CommandContext(ctx, filepath.Join(folder, "postgres"), "--version").Output()
	match := versionPattern.FindSubmatch(output)
	if match == nil {
		return 0
	}
	major, _ := strconv.Atoi(string(match[1]))
	return major
}

// storedMajor is the version that created a data folder, or 0 if there is none.
func storedMajor(data string) (int, error) {
	content, err := os.ReadFile(filepath.Join(data, "PG_VERSION"))
	if errors.Is(err, fs.ErrNotExist) {
		return 0, nil
	}
	if err != nil {
		return 0, fmt.Errorf("cannot read the data folder; run as the user who created it: %w", err)
	}
	return strconv.Atoi(strings.TrimSpace(string(content)))
}
