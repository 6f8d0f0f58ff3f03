package web

import (
	"crypto/sha256"
	"encoding/base64"
	"encoding/json"
	"fmt"
	"html/template"
	"path"
	"regexp"
	"strings"
)

var (
	stylesheetLink = regexp.MustCompile(`<link rel="stylesheet" href="([^"]+)">`)
	styleAddress   = regexp.MustCompile(`url\((\.[^)]+)\)`)
	importedModule = regexp.MustCompile(`(?m)^(?:import|export) [^;']* from '(\.[^']+)';$`)
)

// StandaloneHead returns the elements with which a document that is one file, and has no server, gets the page's
// styles and one more stylesheet, and runs one of the page's modules. Both are named by their paths under static.
// Its policy forbids every request.
func StandaloneHead(stylesheet, module string) template.HTML {
	var style string
	for _, link := range stylesheetLink.FindAllSubmatch(files()["/"].content, -1) {
		style += inlineStyle(path.Join("/", string(link[1])))
	}
	style += inlineStyle(path.Join("/static", stylesheet))

	modules, entry := map[string]string{}, path.Join("/static", module)
	addModule(modules, entry)
	importMap, _ := json.Marshal(map[string]map[string]string{"imports": modules}) // strings always encode
	start := fmt.Sprintf("import %q;", bareName(entry))

	policy := fmt.Sprintf("default-src 'none'; script-src data: %s %s; style-src %s; font-src data:; img-src data:; %s",
		hashSource(string(importMap)), hashSource(start), hashSource(style), noMarkupPolicy)
	return template.HTML(fmt.Sprintf(`<meta http-equiv="Content-Security-Policy" content="%s">
<style>%s</style>
<script type="importmap">%s</script>
<script type="module">%s</script>`, policy, style, importMap, start))
}

func inlineStyle(address string) string {
	return replaceAddresses(styleAddress, address, func(used string) string { return dataURL(used, string(files()[used].content)) })
}

// addModule puts a module, and all that it imports, into an import map. A data URL
// cannot import by a relative path, so the modules import each other by bare names.
func addModule(modules map[string]string, address string) {
	name := bareName(address)
	if _, added := modules[name]; added {
		return
	}
	modules[name] = ""
	source := replaceAddresses(importedModule, address, func(imported string) string {
		addModule(modules, imported)
		return bareName(imported)
	})
	modules[name] = dataURL(address, source)
}

func bareName(address string) string { return strings.TrimPrefix(address, "/") }

// replaceAddresses returns a file's text, with a substitute for each relative address that a pattern captures.
func replaceAddresses(pattern *regexp.Regexp, address string, substitute func(absolute string) string) string {
	return pattern.ReplaceAllStringFunc(string(files()[address].content), func(match string) string {
		relative := pattern.FindStringSubmatch(match)[1]
		return strings.Replace(match, relative, substitute(path.Join(path.Dir(address), relative)), 1)
	})
}

func dataURL(address, content string) string {
	return "data:" + strings.ReplaceAll(files()[address].contentType, " ", "") + ";base64," + base64.StdEncoding.EncodeToString([]byte(content))
}

// hashSource lets a policy allow one inline script or style.
func hashSource(text string) string {
	sum := sha256.Sum256([]byte(text))
	return "'sha256-" + base64.StdEncoding.EncodeToString(sum[:]) + "'"
}
