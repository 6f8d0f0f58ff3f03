package web_test

import (
	"fmt"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/chromedp/cdproto/browser"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/linkcast/linkcast/internal/server"
	"github.com/linkcast/linkcast/internal/servertest"
)

func TestEveryViewOfOddNetworksFitsANarrowScreen(t *testing.T) {
	t.Parallel()
	s := servertest.Start(t)
	long := strings.Repeat("w", 200)
	s.Do(http.MethodPut, "/v1/networks/blank", "").Want(http.StatusCreated)
	s.Do(http.MethodPut, "/v1/networks/learning", `{"model":"adaptive"}`).Want(http.StatusCreated)
	s.Load("learning", servertest.SmallSeries(1, 7)...)
	s.Do(http.MethodPut, "/v1/networks/two-sided", `{"bipartite":true,"weighted":true}`).Want(http.StatusCreated)
	s.Load("two-sided", `{"edges":[["n1","n2",3],["n3","n4"]]}`, `{"edges":[["n1","n4",2],["n3","n4"]]}`, `{"edges":[["n1","n2"],["n3","n2"]]}`)
	s.Load("one-step", fmt.Sprintf(`{"label":%q,"edges":[["n1","n2"],["n2",%[1]q]]}`, long))
	s.Load("no-edges", `{"edges":[],"nodes":["n1"]}`, `{"edges":[],"nodes":["n2"]}`, `{"edges":[]}`)

	p := open(t, s.URL, "#/api")
	p.do(chromedp.EmulateViewport(360, 700))
	check := func(address string) {
		p.visit(address)
		fault := evaluate[string](p, `document.querySelector('.notice.bad')?.textContent
			?? document.querySelector('main').outerHTML.match(/.{0,40}(NaN|undefined|Infinity).{0,40}/)?.[0]
			?? (document.documentElement.scrollWidth > innerWidth ? 'it is wider than the screen' : '')`)
		if fault != "" {
			t.Errorf("%s: %s", address, fault)
		}
	}
	check("#/")
	check("#/networks/blank")
	check("#/networks/one-step?node=" + long)
	check("#/networks/one-step/pair?source=n1&target=" + long)
	for _, network := range []string{"one-step", "no-edges", "two-sided", "learning"} {
		for _, view := range []string{"", "/top?kind=any", "/unexpected", "/nodes", "/nodes?id=n1", "/pair?source=n1&target=n2", "/map?node=n1&step=99", "/steps", "/model", "/record"} {
			check("#/networks/" + network + view)
		}
	}
	p.visit("#/networks/learning/pair?source=n1&target=n2")
	p.see("p", "The adaptive model")
}

func TestATokenIsAskedForKeptInTheTabAndSentWithDownloads(t *testing.T) {
	t.Parallel()
	s := servertest.Start(t, withTokens)
	authorized := []string{"Authorization", "Bearer " + writeToken}
	for _, snapshot := range servertest.SmallSeries(1, 2) {
		s.Post("net", snapshot, authorized...).Want(http.StatusCreated)
	}

	p := open(t, s.URL, "#/networks/net/top?kind=ending", http.StatusUnauthorized, http.StatusForbidden)
	p.press("dialog input", "wrong"+kb.Enter)
	p.see("dialog", "did not accept")
	p.press("dialog input", readToken+kb.Enter)
	p.see("h2", "Links likeliest to end")
	p.do(chromedp.Reload())
	p.see("h2", "Links likeliest to end")
	if evaluate[bool](p, `JSON.stringify([location.href, document.cookie, localStorage]).includes(`+literal(readToken)+`)`) {
		t.Error("the token is kept outside the tab's own storage")
	}

	downloads := t.TempDir()
	_, err := chromedp.CallBrowser(p.ctx, browser.SetDownloadBehavior, browser.SetDownloadBehaviorParams{
		Behavior: browser.SetDownloadBehaviorBehaviorAllow, DownloadPath: downloads,
	})
	p.must(err)
	p.click("button", "Download CSV")
	want := s.Get("/v1/networks/net/top?kind=ending&limit=1000", append(authorized, "Accept", "text/csv")...).Want(http.StatusOK).Body
	servertest.Eventually(t, "the API's CSV is saved", func() bool {
		saved, _ := os.ReadFile(filepath.Join(downloads, "net-ending.csv"))
		return string(saved) == want
	})

	p.visit("#/")
	p.choose("edges.txt", "a b\n")
	p.see("dialog", "may only read")
	p.press("dialog input", writeToken+kb.Enter)
	p.see("button", "Import as one snapshot")
	p.click("button", "Forget token")
	p.see("dialog", "asks for an access token")
}

func TestAPendingStepShowsProgressAndThenItsForecasts(t *testing.T) {
	t.Parallel()
	hold, held := servertest.NewHold(t, "net")
	s := servertest.Start(t, held)
	hold.Close()
	s.Post("net", `{"edges":[["a","b"]]}`, "Prefer", "respond-async").Want(http.StatusAccepted)
	p := open(t, s.URL, "#/networks/net")
	p.see(".work", "Computing step 1 of 1")
	p.see(".work", "Loading the snapshot")
	partly := evaluate[string](p, `((shown) => shown.textContent + ' ' + shown.querySelector('progress').value)(
		(await import('./static/js/views/progress.js')).stageProgress({progress: {activity: 'placing the nodes', stage_done: 0.999}}))`)
	if partly != "Placing the nodes: 99% 0.999" {
		t.Errorf("a stage that is nearly done has the text and bar %q", partly)
	}
	hold.Open()
	p.see(".digest a", "a – b")
}

func TestAStepThatWaitsForMemorySaysSoUntilAServerHasRoom(t *testing.T) {
	t.Parallel()
	first := servertest.Start(t)
	first.Load("net", `{"edges":[["a","b"]]}`)
	first.Stop()
	first.Database.Exec(`UPDATE networks SET needs_bytes = 64 << 20`)
	small := first.Database.Start(func(c *server.Config) { c.MemoryBudget = 32 << 20 })
	small.Post("net", `{"edges":[["a","c"]]}`, "Prefer", "respond-async").Want(http.StatusAccepted)

	p := open(t, small.URL, "")
	p.see(".networks .badge", "Waiting for memory")
	p.visit("#/networks/net")
	p.see(".notice.warning", "Step 2 waits for memory")
	p.see("h2", "Outlook for step 2")
	if bars := p.texts(".work"); len(bars) > 0 {
		t.Errorf("nothing is being computed, but the page says %q", bars)
	}
	first.Database.Start()
	p.click("button", "Show the newest")
	p.see("h2", "Outlook for step 3")
}

func TestAFailedStepIsToldAndCanBeTakenBack(t *testing.T) {
	t.Parallel()
	var failing atomic.Bool
	s := servertest.Start(t, servertest.OnStage(func(_, _ string) {
		if failing.Load() {
			panic("this step cannot succeed")
		}
	}))
	s.Load("net", `{"edges":[["a","b"]]}`)
	failing.Store(true)
	s.Post("net", `{"edges":[["a","c"]]}`)

	p := open(t, s.URL, "#/networks/net/steps")
	p.see("[role=alert]", "Step 2 failed")
	p.see("td", "Failed")
	evaluate[bool](p, `Boolean(window.confirm = () => true)`)
	p.click("button", "Take it back")
	p.until(`document.querySelectorAll('tbody tr').length === 1`)
	s.Get("/v1/networks/net/snapshots/2").Want(http.StatusNotFound)
}

func TestTheReferenceHasEveryOperation(t *testing.T) {
	t.Parallel()
	s := servertest.Start(t)
	p := open(t, s.URL, "#/api")
	p.settle()
	missing := evaluate[[]string](p, `Object.entries((await (await fetch('openapi.json')).json()).paths)
		.flatMap(([path, item]) => Object.keys(item).filter((key) => key !== 'parameters').map((method) => method.toUpperCase() + path + item[method].summary))
		.filter((title) => ![...document.querySelectorAll('summary')].some((summary) => summary.textContent === title))`)
	if len(missing) > 0 {
		t.Errorf("the reference lacks %q", missing)
	}
	p.click("summary", "Forecast one pair")
	p.see("details[open] pre", "curl ")
	p.click("details[open] a", "Forecast")
	p.see("details[open] .name", "probability_within")
}

func TestAnAddressOfTheFirstReleaseStillOpensTheMap(t *testing.T) {
	t.Parallel()
	s := servertest.Start(t)
	s.Load("net", servertest.SmallSeries(1, 2)...)
	p := open(t, s.URL, "#/networks/net?node=n1&step=1")
	p.see(".about", "Step 1")
	p.see(".panel h2", "n1")
	p.until(`location.hash === '#/networks/net/map?node=n1&step=1'`)
}
