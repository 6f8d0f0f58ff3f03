// Package web serves the web page, which is embedded in the binary. The page is
// plain ES modules with no build step, and knows the server only by its public API.
//
// Under static/js, imports run one way: main → views → disk, charts → ui → api.
// Types are JSDoc comments, which "npm ci && npm run check" checks. Those of the
// API are in openapi.d.ts, which "npm run generate" writes from the OpenAPI document.
package web

import (
	"bytes"
	"crypto/sha256"
	"embed"
	"fmt"
	"io/fs"
	"net/http"
	"path"
	"sync"
	"time"
)

//go:embed static
var static embed.FS

// noMarkupPolicy asks for Trusted Types and allows no policy. The browser then refuses
// to parse any string as markup, so a node's id cannot become HTML even by mistake.
const noMarkupPolicy = "require-trusted-types-for 'script'; trusted-types 'none'"

// policy lets the page run only its own files and call only its own server.
const policy = "default-src 'none'; script-src 'self'; style-src 'self'; font-src 'self'; img-src 'self'; connect-src 'self'; " +
	"base-uri 'none'; form-action 'none'; frame-ancestors 'none'; " + noMarkupPolicy

// contentTypes are fixed here because package mime's depend on the machine.
var contentTypes = map[string]string{
	".css":   "text/css; charset=utf-8",
	".html":  "text/html; charset=utf-8",
	".js":    "text/javascript; charset=utf-8",
	".svg":   "image/svg+xml",
	".txt":   "text/plain; charset=utf-8",
	".woff2": "font/woff2",
}

type file struct {
	content           []byte
	contentType, etag string
}

// files holds every embedded file under its address.
var files = sync.OnceValue(func() map[string]file {
	all := map[string]file{}
	err := fs.WalkDir(static, "static", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		content, err := static.ReadFile(name)
		address := "/" + name
		if name == "static/index.html" {
			address = "/"
		}
		all[address] = file{content, contentTypes[path.Ext(name)], fmt.Sprintf(`"%.12x"`, sha256.Sum256(content))}
		return err
	})
	if err != nil {
		panic(err) // embedded files can always be read
	}
	return all
})

// Handler serves the page at / and its files under /static/. Browsers
// revalidate each file, so an upgrade never mixes old modules with new.
func Handler() http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		f, found := files()[r.URL.Path]
		if !found {
			http.NotFound(w, r)
			return
		}
		header := w.Header()
		header.Set("Content-Type", f.contentType)
		header.Set("Content-Security-Policy", policy)
		header.Set("Referrer-Policy", "no-referrer")
		header.Set("Cache-Control", "no-cache")
		header.Set("ETag", f.etag)
		http.ServeContent(w, r, "", time.Time{}, bytes.NewReader(f.content))
	})
}
