package web_test

import (
	"fmt"
	"math"
	"math/cmplx"
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"net/url"
	"slices"
	"strings"
	"testing"

	"github.com/chromedp/chromedp/kb"

	"github.com/linkcast/linkcast/internal/servertest"
	"github.com/linkcast/linkcast/internal/simulate"
)

func TestNodesCanBePickedByKeysAndByMouse(t *testing.T) {
	t.Parallel()
	s := servertest.Start(t)
	s.Load("star", `{"edges":[["hub","a"],["hub","b"],["hub","c"],["a","b"]]}`)
	p := open(t, s.URL, "#/networks/star/map")
	p.see(".about", "4 nodes")
	p.press(".surface", "n")
	p.see(".panel header", "hubClear3 links at step 1")

	for range 3 { // the buttons zoom in on the picked node
		p.click(".zoom button", "+")
	}
	p.press(".surface", kb.Escape)
	p.see(".panel h2", "Likeliest changes")
	p.clickMiddle(`document.querySelector('.surface')`)
	p.see(".panel h2", "hub")
	p.until(`location.hash.endsWith('?node=hub')`)
}

func TestASlowStepNeverReplacesALaterChoice(t *testing.T) {
	t.Parallel()
	s := servertest.Start(t)
	s.Load("net", servertest.SmallSeries(1, 3)...)
	target, _ := url.Parse(s.URL)
	proxy := httputil.NewSingleHostReverseProxy(target)
	asked, abandoned := make(chan struct{}), make(chan struct{})
	slow := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if !strings.HasSuffix(r.URL.Path, "/snapshots/2/embedding") {
			proxy.ServeHTTP(w, r)
			return
		}
		close(asked)
		<-r.Context().Done()
		close(abandoned)
	}))
	t.Cleanup(slow.Close)
	closed := func(c chan struct{}) func() bool {
		return func() bool {
			select {
			case <-c:
				return true
			default:
				return false
			}
		}
	}

	p := open(t, slow.URL, "#/networks/net/map")
	p.see(".about", "Step 3")
	p.press("[type=range]", kb.ArrowLeft)
	servertest.Eventually(t, "step 2 is asked for", closed(asked))
	p.press("[type=range]", kb.ArrowLeft)
	p.see(".about", "Step 1")
	servertest.Eventually(t, "step 2 is given up", closed(abandoned))
	p.settle()
	p.until(`location.hash.endsWith('?step=1') && !document.querySelector('.notice.bad')`)
}

// withScene evaluates an expression of a scene whose nodes have these radii, at angles 0, 1, 2 and so on.
func withScene[T any](p *tab, radii []float64, expression string) T {
	p.tb.Helper()
	return evaluate[T](p, fmt.Sprintf(`await import('./static/js/disk/scene.js').then(({Scene}) => {
		const scene = new Scene({nodes: %s.map((r, i) => ({id: String(i), r, theta: i}))}, {edges: []}, {});
		return %s;
	})`, literal(radii), expression))
}

func TestAnyRadiiFillTheDiskInOrder(t *testing.T) {
	t.Parallel()
	p := open(t, servertest.Start(t).URL, "")
	for _, radii := range [][]float64{{3}, {0, 0, 0}, {2, 9, 14, 15}, {-40, -31, -30, -28}, {-5, 0, 5}, {900, 905, 912}, {-1e6, 0, 1, 1e6}} {
		reach := withScene[[]float64](p, radii, `[...scene.x.map((x, i) => Math.round(1e6 * Math.hypot(x, scene.y[i])) / 1e6)]`)
		last := len(radii) - 1
		if !slices.IsSorted(reach) || reach[0] <= 0 || reach[last] < 0.85 || reach[last] >= 1 || radii[0] < radii[last] && reach[0] > 0.3 {
			t.Errorf("radii %v are drawn at %v", radii, reach)
		}
	}
}

func TestLinksAreGeodesics(t *testing.T) {
	t.Parallel()
	p := open(t, servertest.Start(t).URL, "")
	curves := withScene[[][8]float64](p, []float64{15, 14, 9, 15, 3}, `[1, 2, 3, 4].map((b) => {
		const {x, y} = scene.geodesic(0, b);
		return x.flatMap((each, i) => [each, y[i]]);
	})`)
	distance := func(a, b complex128) float64 { return 2 * math.Atanh(cmplx.Abs((a-b)/(1-cmplx.Conj(a)*b))) }
	for _, c := range curves {
		a, b := complex(c[0], c[1]), complex(c[6], c[7])
		middle := (a + 3*complex(c[2], c[3]) + 3*complex(c[4], c[5]) + b) / 8
		if detour := distance(a, middle) + distance(middle, b) - distance(a, b); math.Abs(detour) > 1e-6 {
			t.Errorf("the way from %.2f to %.2f is %g longer than the shortest", a, b, detour)
		}
	}
}

// BenchmarkDisk times frames of a network of 10,000 nodes, drawn without a GPU: those
// of a gesture, and the one that paints everything afresh. The baseline is a frame
// with nothing to draw, which lasts as long as the display's.
func BenchmarkDisk(b *testing.B) {
	s := servertest.Start(b)
	for snapshot := range simulate.Series(simulate.Config{Nodes: 10_000, Steps: 1, Seed: 1}) {
		s.Load("large", servertest.SnapshotJSON(snapshot, 0))
	}
	p := open(b, s.URL, "#/networks/large/map")
	p.see(".about", "10,000 nodes")
	p.click(".zoom button", "+")
	p.settle()
	frame := func(action string) float64 {
		return evaluate[float64](p, `await (async () => {
			const frames = 30, start = performance.now();
			for (let i = 0; i < frames; i++) { `+action+`; await new Promise(requestAnimationFrame); }
			return (performance.now() - start) / frames;
		})()`)
	}
	var idle, gesture, repaint float64
	for b.Loop() {
		repaint += frame(withText(".zoom button", "Fit") + `.click()`)
		p.settle()
		idle += frame(``)
		gesture += frame(`document.querySelector('.surface').dispatchEvent(new WheelEvent('wheel', {deltaY: -10, clientX: 500, clientY: 300}))`)
	}
	b.ReportMetric(gesture/float64(b.N), "gesture-ms/frame")
	b.ReportMetric(repaint/float64(b.N), "repaint-ms/frame")
	b.ReportMetric(gesture/idle, "gesture/idle")
}
