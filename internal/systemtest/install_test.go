package systemtest

import (
	"crypto/sha256"
	"fmt"
	"net/http"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"syscall"
	"testing"
)

const (
	module      = "github.com/linkcast/linkcast"
	testRelease = "v1.2.3"
)

func TestAReleaseArchiveRunsTheMainJob(t *testing.T) {
	t.Parallel()
	check(t, build()) // so that the packages are compiled once
	folder := t.TempDir()
	run(t, checkout, "scripts/release", testRelease, folder, runtime.GOOS+"/"+runtime.GOARCH)
	name := fmt.Sprintf("linkcast_%s_%s_%s", testRelease, runtime.GOOS, runtime.GOARCH)
	want := fmt.Sprintf("%x  %s.tar.gz\n", sha256.Sum256([]byte(readFile(t, folder, name+".tar.gz"))), name)
	if got := readFile(t, folder, "linkcast_"+testRelease+"_checksums.txt"); got != want {
		t.Errorf("the checksums are %q, want %q", got, want)
	}
	run(t, folder, "tar", "-xzf", name+".tar.gz")
	readFile(t, folder, name, "deploy", "grafana", "dashboards", "linkcast.json")
	readFile(t, folder, name, "licenses", "inter-font", "LICENSE.txt")
	runMainJob(t, filepath.Join(folder, name, "linkcast-server"), filepath.Join(folder, name, "linkcast"))
}

func TestGoInstallFromGitRunsTheMainJob(t *testing.T) {
	t.Parallel()
	check(t, build()) // so that the dependencies are downloaded and compiled
	repository, folder := taggedCopy(t), t.TempDir()
	goEnv := func(name string) string { return strings.TrimSpace(run(t, folder, "go", "env", name)) }
	install := command(t.Context(), "go", "install", "-trimpath", "-modcacherw", module+"/cmd/...@"+testRelease)
	install.Dir = folder
	install.Env = append(install.Env,
		"GOBIN="+folder, "CGO_ENABLED=0", "GONOPROXY="+module, "GOSUMDB=off",
		// The made-up release stays out of the real module cache, which only supplies the dependencies.
		"GOMODCACHE="+t.TempDir(), "GOPROXY=file://"+goEnv("GOMODCACHE")+"/cache/download,"+goEnv("GOPROXY"),
		"GIT_CONFIG_GLOBAL="+writeFile(t, "gitconfig", fmt.Sprintf(localGitOnly, repository, module)))
	_, err := output(install)
	check(t, err)
	runMainJob(t, filepath.Join(folder, "server"), filepath.Join(folder, "linkcast"))
}

const localGitOnly = `
[url "file://%s"]
	insteadOf = https://%s
[protocol]
	allow = never
[protocol "file"]
	allow = always
`

// taggedCopy commits the checkout, as it is now, to a new repository.
func taggedCopy(t *testing.T) string {
	t.Helper()
	git, repository := tool(t, "git"), t.TempDir()
	for _, args := range [][]string{{"init"}, {"add", "--all"}, {"commit", "--message", "Release"}, {"tag", testRelease}} {
		cmd := command(t.Context(), git, append([]string{"-c", "user.name=test", "-c", "user.email=test@example.com"}, args...)...)
		cmd.Dir, cmd.Env = checkout, append(cmd.Env, "GIT_DIR="+repository, "GIT_WORK_TREE=.", "GIT_CONFIG_GLOBAL="+os.DevNull)
		_, err := output(cmd)
		check(t, err)
	}
	return repository
}

// runMainJob goes from an edge list to a forecast, outside the checkout.
func runMainJob(t *testing.T, serverPath, cli string) {
	t.Helper()
	folder := t.TempDir()
	for _, path := range []string{serverPath, cli} {
		if got := run(t, folder, path, "--version"); !strings.HasSuffix(got, " "+testRelease+"\n") {
			t.Errorf("%s --version printed %q", path, got)
		}
	}
	s := &server{path: serverPath, args: []string{"--data-dir", filepath.Join(folder, "data")}}
	s.start(t)
	series := writeFile(t, "series.txt", run(t, folder, cli, "simulate", "--nodes", "200", "--steps", "5"))
	printed := run(t, folder, cli, "import", series, "--network", "installed", "--server", s.url())
	_, suggested, _ := strings.Cut(strings.TrimSpace(printed), "curl '"+s.url())
	if answer := s.Get(strings.TrimSuffix(suggested, "'")).Want(http.StatusOK).Body; !strings.Contains(answer, `"history":"linked"`) || !strings.Contains(answer, `"step":5`) {
		t.Errorf("the import printed %s\nwhich gives %.500s", printed, answer)
	}
	if page := s.Get("/").Want(http.StatusOK); !strings.HasPrefix(page.Header.Get("Content-Type"), "text/html") {
		t.Errorf("the root is %.200s, not the web page", page.Body)
	}
	s.end(syscall.SIGTERM)
	if !s.cmd.ProcessState.Success() {
		t.Errorf("SIGTERM ended the server with %s", s.cmd.ProcessState)
	}
}
