package systemtest

import (
	"encoding/json"
	"mime/multipart"
	"path/filepath"
	"strings"
	"testing"

	"github.com/linkcast/linkcast/internal/servertest"
)

// form is a snapshot as `curl -F` sends it.
type form struct{ contentType, body string }

// newForm takes the path of a file for each field.
func newForm(tb testing.TB, files map[string]string) form {
	tb.Helper()
	var body strings.Builder
	parts := multipart.NewWriter(&body)
	for field, path := range files {
		part, err := parts.CreateFormFile(field, filepath.Base(path))
		check(tb, err)
		_, err = part.Write([]byte(readFile(tb, path)))
		check(tb, err)
	}
	check(tb, parts.Close())
	return form{parts.FormDataContentType(), body.String()}
}

func (f form) post(s *server, network string, headers ...string) servertest.Response {
	s.tb.Helper()
	return s.Post(network, f.body, append(headers, "Content-Type", f.contentType)...)
}

func glob(tb testing.TB, pattern ...string) []string {
	tb.Helper()
	paths, err := filepath.Glob(filepath.Join(pattern...))
	check(tb, err)
	return paths
}

func encode[T any](tb testing.TB, document T) string {
	tb.Helper()
	text, err := json.Marshal(document)
	check(tb, err)
	return string(text)
}
