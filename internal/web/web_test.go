package web_test

import (
	"io/fs"
	"net/http"
	"os"
	"strings"
	"testing"

	"github.com/linkcast/linkcast/internal/server"
	"github.com/linkcast/linkcast/internal/servertest"
)

func TestMain(m *testing.M) {
	servertest.Main(m)
	closeBrowser()
}

const readToken, writeToken = "reader-secret", "writer-secret"

func withTokens(c *server.Config) {
	c.ReadToken, c.WriteToken = []string{readToken}, []string{writeToken}
}

func TestEveryFileIsServedWithoutATokenUnderThePolicy(t *testing.T) {
	t.Parallel()
	s := servertest.Start(t, withTokens)
	err := fs.WalkDir(os.DirFS("."), "static", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		address := "/" + strings.TrimPrefix(name, "static/index.html")
		header := s.Get(address).Want(http.StatusOK).Header
		if header.Get("Content-Type") == "" {
			t.Errorf("%s has no content type", address)
		}
		if policy := header.Get("Content-Security-Policy"); !strings.HasPrefix(policy, "default-src 'none'") || strings.Contains(policy, "unsafe") {
			t.Errorf("%s has the policy %q", address, policy)
		}
		s.Get(address, "If-None-Match", header.Get("ETag")).Want(http.StatusNotModified)
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	for _, address := range []string{"/static/", "/static/js", "/static/index.html", "/static/../package.json"} {
		s.Get(address).Want(http.StatusNotFound)
	}
}
