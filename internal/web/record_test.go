package web_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/linkcast/linkcast/client"
	"github.com/linkcast/linkcast/internal/backtest"
	"github.com/linkcast/linkcast/internal/forecast"
	"github.com/linkcast/linkcast/internal/graphio"
	"github.com/linkcast/linkcast/internal/servertest"
)

// contacts returns a snapshot for each count: a ring of nodes that stays, and so many links at random.
func contacts(nodes int, counts ...int) (snapshots []string) {
	random := rand.New(rand.NewPCG(1, 1))
	for _, count := range counts {
		var edges [][2]string
		for i := range nodes {
			edges = append(edges, [2]string{fmt.Sprint("n", i), fmt.Sprint("n", (i+1)%nodes)})
		}
		for range count {
			edges = append(edges, [2]string{fmt.Sprint("n", random.IntN(nodes)), fmt.Sprint("n", random.IntN(nodes))})
		}
		snapshots = append(snapshots, `{"edges":`+literal(edges)+`}`)
	}
	return snapshots
}

func TestTheRecordsVerdictIsNotCarriedByOldSteps(t *testing.T) {
	t.Parallel()
	s := servertest.Start(t)
	s.Load("net", contacts(120, 500, 500, 500, 500, 2, 2, 2, 2, 2, 2, 2, 30, 50, 80, 120, 180)...)
	var excess float64
	for _, report := range servertest.Decode[client.ReportPage](s.Get("/v1/networks/net/snapshots")).Snapshots[forecast.FirstFairStep-1:] {
		excess += report.Score.ExpectedNewLinks - float64(report.Score.ObservedNewLinks)
	}
	if excess <= 0 {
		t.Fatal("added up, the forecasts of new links should have been too high")
	}
	p := open(t, s.URL, "#/networks/net/record")
	p.see(".verdict", servertest.Decode[client.Network](s.Get("/v1/networks/net")).Standing.Verdict.Text)
	if said := evaluate[string](p, `document.querySelector('.verdict').textContent`); !strings.Contains(said, "times too low") {
		t.Errorf("the verdict is %q", said)
	}
}

func TestTheRecordExplainsNewLinksThatHadNoForecast(t *testing.T) {
	t.Parallel()
	s := servertest.Start(t)
	s.Load("net", `{"edges":[["a","b"],["c","d"]]}`, `{"edges":[["a","b"],["c","d"],["a","c"],["a","newcomer"],["b","newcomer"]]}`)
	p := open(t, s.URL, "#/networks/net/record")
	p.see(".caption", "of the 3 new links at step 2, 1 had a forecast")
}

func TestAHumpIsSpokenOfOnlyWhereTheCurveHasOne(t *testing.T) {
	t.Parallel()
	p := open(t, servertest.Start(t).URL, "")
	for curve, want := range map[[3]float64]bool{{0.1, 0.3, 0.05}: true, {0.3, 0.2, 0.05}: false, {0.29, 0.3, 0.05}: false} {
		got := evaluate[bool](p, fmt.Sprintf(`await import('./static/js/views/record/paper.js').then(({distanceCards}) => distanceCards({
			ever_linked: [],
			never_linked: %s.map((p, i) => ({phi: 0, effective_distance: i, pairs: 100, predicted: p, empirical: p, expected_links: 100 * p, observed_links: 100 * p})),
		}).some((card) => card.textContent.includes('hump')))`, literal(curve)))
		if got != want {
			t.Errorf("the text on the curve %v speaks of a hump: %v", curve, got)
		}
	}
}

// serveReport backtests a short log at a horizon, and returns the origin at which its report is.
func serveReport(t *testing.T, title string, horizon int) string {
	t.Helper()
	log := "source,target,step\n"
	for step := 1; step <= 8; step++ {
		for i := range 20 {
			log += fmt.Sprintf("n%d,n%d,%d\n", i, (i+1+i*step%3)%20, step)
		}
	}
	series, err := graphio.ReadSeries([]graphio.Source{graphio.ReaderSource("log.csv", strings.NewReader(log))}, graphio.Options{})
	if err != nil {
		t.Fatal(err)
	}
	settings := forecast.DefaultSettings()
	settings.Model = forecast.Adaptive
	result, err := backtest.Run(t.Context(), series, backtest.Config{Settings: settings, Horizon: horizon, K: 10, TriangleBytes: math.MaxInt64})
	if err != nil {
		t.Fatal(err)
	}
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		if err := result.WriteHTML(w, title); err != nil {
			t.Error(err)
		}
	}))
	t.Cleanup(server.Close)
	return server.URL
}

func TestABacktestsReportOpensWithItsVerdictAndDrawsAsThePageDoes(t *testing.T) {
	t.Parallel()
	colours := func(p *tab) string {
		p.until(`document.querySelector('.series.adaptive polyline')`)
		return evaluate[string](p, `['closed_form', 'adaptive'].map((model) => getComputedStyle(document.querySelector('.series.' + model + ' polyline')).stroke).join(' and ')`)
	}
	s := servertest.Start(t)
	s.Do(http.MethodPut, "/v1/networks/net", `{"model":"adaptive"}`).Want(http.StatusCreated)
	s.Load("net", servertest.SmallSeries(1, 3)...)
	onPage := colours(open(t, s.URL, "#/networks/net/record"))

	const title = `</script><img src=x>`
	for horizon, cards := range map[int]int{1: 7, 3: 5} {
		p := open(t, serveReport(t, title, horizon), "")
		if inReport := colours(p); inReport != onPage || strings.Contains(inReport, "none") {
			t.Errorf("the models are %s in the report, and %s on the page", inReport, onPage)
		}
		p.see("h1", title)
		p.see("header + .verdict.info", "It is too early to say")
		if got := evaluate[int](p, `/NaN|undefined|Infinity/.test(document.querySelector('main').outerHTML) ? -1 : document.querySelectorAll('.cards .card').length`); got != cards {
			t.Errorf("at horizon %d the report has %d sound charts, want %d", horizon, got, cards)
		}
	}
}
