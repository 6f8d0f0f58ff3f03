package web_test

import (
	"context"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/cdproto/log"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"
)

// browserVariable names the browser to test in, where it is not on PATH.
const browserVariable = "LINKCAST_CHROMIUM"

// actionTimeout is how long any one action may take, on a machine that may be busy.
const actionTimeout = time.Minute

// unusedFeatures are parts of Chromium that start processes which no test needs.
const unusedFeatures = "Translate,WebUIOmniboxPopup,WebUIOmniboxAimPopup,InitialWebUI,PreloadTopChromeWebUI,SpareRendererForSitePerProcess"

func findBrowser() string {
	if chosen := os.Getenv(browserVariable); chosen != "" {
		return chosen
	}
	for _, name := range []string{"chromium", "chromium-browser", "google-chrome"} {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	return ""
}

var closeBrowser = func() {}

// sharedBrowser starts the one browser in which every test has a tab. A window and profile for each would
// cost seconds, and are not needed: each test's server is an origin of its own, and the page keeps nothing beyond its tab.
var sharedBrowser = sync.OnceValues(func() (context.Context, error) {
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(findBrowser()), chromedp.WSURLReadTimeout(actionTimeout),
		chromedp.DisableGPU, chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true),
		chromedp.Flag("disable-features", unusedFeatures))
	if os.Geteuid() == 0 {
		options = append(options, chromedp.NoSandbox) // Chromium has none for root
	}
	allocator, release := chromedp.NewExecAllocator(context.Background(), options...)
	ctx, _ := chromedp.NewContext(allocator)
	closeBrowser = func() {
		_ = chromedp.Cancel(ctx)
		release()
	}
	return ctx, chromedp.Do(ctx)
})

// tab is the page in a browser. Its test fails if it writes to the console or
// sends a request to any other server.
type tab struct {
	ctx    context.Context
	tb     testing.TB
	origin string

	mu         sync.Mutex
	complaints []string
	refusals   []int // statuses that the test provokes, of which the browser's log may tell
}

// lacking skips a test for want of a tool, except in CI, where that is a failure.
func lacking(tb testing.TB, remedy string) {
	tb.Helper()
	if os.Getenv("CI") != "" {
		tb.Fatal(remedy)
	}
	tb.Skip(remedy)
}

// open shows an address, such as "#/api", of the server at origin.
func open(tb testing.TB, origin, address string, refusals ...int) *tab {
	tb.Helper()
	if findBrowser() == "" {
		lacking(tb, "there is no Chromium on PATH; install it, or name one in "+browserVariable)
	}
	browser, err := sharedBrowser()
	if err != nil {
		tb.Fatal(err)
	}
	ctx, cancel := chromedp.NewContext(browser, chromedp.WithNewWindow(false)) // with emulated focus, a tab behind others is painted too
	p := &tab{ctx: ctx, tb: tb, origin: origin, refusals: refusals}
	tb.Cleanup(func() {
		cancel()
		p.mu.Lock()
		defer p.mu.Unlock()
		for _, complaint := range p.complaints {
			tb.Error(complaint)
		}
	})
	p.must(chromedp.Listen(ctx, p.watch))
	_, err = chromedp.Call(ctx, emulation.SetFocusEmulationEnabled, emulation.SetFocusEmulationEnabledParams{Enabled: true})
	p.must(err)
	p.do(chromedp.EmulateViewport(1200, 800), chromedp.Navigate(origin+"/"+address))
	return p
}

func (p *tab) watch(event any) {
	p.mu.Lock()
	defer p.mu.Unlock()
	switch e := event.(type) {
	case *runtime.EventConsoleAPICalled:
		p.complaints = append(p.complaints, "console: "+literal(e.Args))
	case *runtime.EventExceptionThrown:
		p.complaints = append(p.complaints, "exception: "+literal(e.ExceptionDetails))
	case *log.EventEntryAdded:
		provoked := slices.ContainsFunc(p.refusals, func(status int) bool { return strings.Contains(e.Entry.Text, fmt.Sprint("status of ", status)) })
		if !provoked && e.Entry.Level != log.EntryLevelVerbose {
			p.complaints = append(p.complaints, "log: "+e.Entry.Text+" "+e.Entry.URL)
		}
	case *network.EventRequestWillBeSent:
		if !strings.HasPrefix(strings.TrimPrefix(e.Request.URL, "blob:"), p.origin+"/") && !strings.HasPrefix(e.Request.URL, "data:") {
			p.complaints = append(p.complaints, "outside request: "+e.Request.URL)
		}
	}
}

// literal spells a value in JavaScript.
func literal[T any](value T) string {
	text, _ := json.Marshal(value)
	return string(text)
}

func (p *tab) must(err error) {
	p.tb.Helper()
	if err != nil {
		shown, _ := attempt(p, chromedp.Evaluate[string](`document.body.innerText`))
		p.tb.Fatalf("%v; the page shows:\n%s", err, shown)
	}
}

func attempt[T any](p *tab, action chromedp.Action[T]) (T, error) {
	ctx, cancel := context.WithTimeout(p.ctx, actionTimeout)
	defer cancel()
	return chromedp.Run(ctx, action)
}

func (p *tab) do(actions ...chromedp.Action[chromedp.Void]) {
	p.tb.Helper()
	_, err := attempt(p, chromedp.Steps(actions...))
	p.must(err)
}

// evaluate returns the value of an expression, which may await.
func evaluate[T any](p *tab, expression string) T {
	p.tb.Helper()
	value, err := attempt(p, chromedp.Evaluate[T]("(async () => ("+expression+"))()", chromedp.EvalAwaitPromise))
	p.must(err)
	return value
}

// until waits for an expression to be true.
func (p *tab) until(expression string) {
	p.tb.Helper()
	_, err := attempt(p, chromedp.Evaluate[bool]("(async () => { while (!("+expression+")) await new Promise((go) => setTimeout(go, 20)); return true })()", chromedp.EvalAwaitPromise))
	if err != nil {
		p.must(fmt.Errorf("waiting for %s: %w", expression, err))
	}
}

// withText is an expression for the first visible element that matches a selector and holds a text.
func withText(selector, text string) string {
	return fmt.Sprintf(`[...document.querySelectorAll(%s)].find((e) => e.checkVisibility() && e.textContent.includes(%s))`, literal(selector), literal(text))
}

// see waits for an element with a text.
func (p *tab) see(selector, text string) {
	p.tb.Helper()
	p.until(withText(selector, text))
}

// settle waits until nothing is loading, and what has come is painted.
func (p *tab) settle() {
	p.tb.Helper()
	p.until(`document.querySelector('h1') && !document.querySelector('[aria-busy]') && await new Promise((go) => requestAnimationFrame(() => setTimeout(go, 0, true)))`)
}

// click waits for an element with a text, and clicks it with the mouse once nothing that is loading can move it.
func (p *tab) click(selector, text string) {
	p.tb.Helper()
	p.until(withText(selector, text) + `?.matches(':not(:disabled)') && !document.querySelector('[aria-busy]')`)
	p.clickMiddle(withText(selector, text))
}

func (p *tab) clickMiddle(element string) {
	p.tb.Helper()
	at := evaluate[struct{ X, Y, Width, Height float64 }](p, `((e) => (e.scrollIntoView({block: 'nearest'}), e.getBoundingClientRect().toJSON()))(`+element+`)`)
	p.do(chromedp.MouseClickXY(at.X+at.Width/2, at.Y+at.Height/2))
}

// press waits for an element, gives it the focus, and presses keys.
func (p *tab) press(selector, keys string) {
	p.tb.Helper()
	p.until(fmt.Sprintf(`((e) => (e?.focus(), e && e === document.activeElement))(document.querySelector(%s))`, literal(selector)))
	p.do(chromedp.KeyEvent(keys))
}

// visit goes to another address within the page, and waits for its view.
func (p *tab) visit(address string) {
	p.tb.Helper()
	evaluate[bool](p, `await new Promise((go) => { addEventListener('hashchange', () => go(true), {once: true}); location.hash = `+literal(address)+` })`)
	p.settle()
}

// pick chooses a value in the drop-down list of that name.
func (p *tab) pick(name, value string) {
	p.tb.Helper()
	p.until(fmt.Sprintf(`((e) => e && (e.value = %s, e.dispatchEvent(new Event('change'))))(document.querySelector('select[name=%s]'))`, literal(value), name))
	p.settle()
}

// values returns the exact numbers behind the figures that match a selector, once nothing is loading.
func (p *tab) values(selector string) []float64 {
	p.tb.Helper()
	p.settle()
	return evaluate[[]float64](p, `[...document.querySelectorAll(`+literal(selector+" data")+`)].map((e) => Number(e.value))`)
}

// texts returns the texts of the elements that match a selector, once nothing is loading.
func (p *tab) texts(selector string) []string {
	p.tb.Helper()
	p.settle()
	return evaluate[[]string](p, `[...document.querySelectorAll(`+literal(selector)+`)].map((e) => e.textContent)`)
}
