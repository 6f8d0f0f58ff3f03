package web_test

import (
	"net/http"
	"os"
	"testing"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/chromedp"

	"github.com/linkcast/linkcast/internal/servertest"
)

const axePath = "node_modules/axe-core/axe.min.js"

// audit returns what axe finds serious in the page as it stands. The dark colours change nothing but contrast.
func (p *tab) audit() (findings []string) {
	p.tb.Helper()
	p.settle()
	for scheme, rules := range map[string]string{"light": `{}`, "dark": `{runOnly: ['color-contrast', 'link-in-text-block']}`} {
		_, err := chromedp.Call(p.ctx, emulation.SetEmulatedMedia, emulation.SetEmulatedMediaParams{Features: []*emulation.MediaFeature{
			{Name: "prefers-color-scheme", Value: scheme}, {Name: "prefers-reduced-motion", Value: "reduce"},
		}})
		p.must(err)
		findings = append(findings, evaluate[[]string](p, `(await axe.run({preload: false, resultTypes: ['violations'], ...`+rules+`})).violations
			.filter(({impact}) => impact === 'serious' || impact === 'critical')
			.map(({id, nodes: [first]}) => ['`+scheme+`', id, first.html, first.failureSummary].join(': '))`)...)
	}
	return findings
}

func TestAxeFindsNothingSeriousInAnyView(t *testing.T) {
	t.Parallel()
	axe, err := os.ReadFile(axePath)
	if err != nil {
		lacking(t, "there is no "+axePath+"; run npm ci in internal/web")
	}
	s := servertest.Start(t)
	s.Do(http.MethodPut, networkPath, `{"model":"adaptive","directed":true,"weighted":true}`).Want(http.StatusCreated)
	const last = `{"edges":[["a","b",4],["a","c"],["d","e"]]}`
	s.Load("net", `{"edges":[["a","b",2],["b","c"],["c","d"]]}`, `{"edges":[["a","b",3],["b","d"],["c","d"]]}`, last, last)

	p := open(t, s.URL, "")
	_, err = attempt(p, chromedp.Evaluate[bool](string(axe)+";true"))
	p.must(err)
	report := func(view string) {
		for _, finding := range p.audit() {
			t.Errorf("%s: %s", view, finding)
		}
	}
	p.choose("calls.csv", "from,to,date\na,b,2020-06-01\nb,c,2020-06-09\na,c,2020-06-16\n")
	p.see(".reading", "Steps")
	report("the home page with a file")
	for _, view := range []string{
		"?as_of=2", "/top?kind=ending&node=a", "/unexpected?as_of=3", "/nodes", "/nodes?id=a&as_of=2", "/pair?source=a&target=b",
		"/map?node=a", "/record", "/steps", "/model?source=a&target=b",
	} {
		p.visit("#/networks/net" + view)
		report(view)
	}
	p.visit("#/api")
	report("the reference")
}
