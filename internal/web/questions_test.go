package web_test

import (
	"encoding/csv"
	"fmt"
	"math"
	"net/http"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/chromedp/chromedp/kb"

	"github.com/linkcast/linkcast/internal/servertest"
)

const networkPath = "/v1/networks/net"

// column returns the cells under one heading of the CSV at an address.
func column(t *testing.T, s *servertest.Server, address, heading string) (cells []string) {
	t.Helper()
	rows, err := csv.NewReader(strings.NewReader(s.Get(address).Want(http.StatusOK).Body)).ReadAll()
	if err != nil || len(rows) < 2 || !slices.Contains(rows[0], heading) {
		t.Fatalf("%s has no %s: %q, %v", address, heading, rows, err)
	}
	for _, row := range rows[1:] {
		cells = append(cells, row[slices.Index(rows[0], heading)])
	}
	return cells
}

// wantNumbers fails unless the page shows the numbers of a CSV column.
func wantNumbers(t *testing.T, shown []float64, cells []string) {
	t.Helper()
	if !slices.EqualFunc(shown, cells, func(x float64, cell string) bool {
		y, err := strconv.ParseFloat(cell, 64)
		return err == nil && math.Abs(x-y) <= 1e-6*y
	}) {
		t.Errorf("the page shows %v, but the CSV has %v", shown, cells)
	}
}

// csvAddress returns the path and query of the address that the page offers for its list.
func (p *tab) csvAddress() string {
	p.tb.Helper()
	return strings.TrimPrefix(p.texts(".export pre")[0], p.origin)
}

func TestEachQuestionHasTheAPIsAnswerNowAndAsOfAnEarlierStep(t *testing.T) {
	t.Parallel()
	s := servertest.Start(t)
	s.Do(http.MethodPut, networkPath, `{"model":"adaptive","keep_nodes":true}`).Want(http.StatusCreated)
	s.Load("net", servertest.SmallSeries(1, 6)...)
	p := open(t, s.URL, "#/networks/net")

	check := func(step int, model string) {
		basis := fmt.Sprintf("format=csv&as_of=%d&model=%s", step, model)
		wantNumbers(t, p.values(".tiles"), column(t, s, networkPath+"/outlook?"+basis, "median"))
		unexpected := fmt.Sprintf("%s/snapshots/%d/unexpected?format=csv&limit=5&model=%s", networkPath, step, model)
		if got, want := p.texts(".digest:first-child .pair-name > .node"), column(t, s, unexpected, "source"); !slices.Equal(got, want) {
			t.Errorf("the unexpected links of step %d are from %q, want %q", step, got, want)
		}
		quieting := networkPath + "/nodes?sort=quieting&limit=5&" + basis
		wantNumbers(t, p.values("[aria-label='Going quiet']"), column(t, s, quieting, "probability_active"))

		node := column(t, s, quieting, "id")[0]
		p.click("[aria-label='Going quiet'] a", node)
		p.see(".forecast", fmt.Sprint("chance of having any link at step ", step+1))
		wantNumbers(t, p.values(".forecast"), column(t, s, quieting, "probability_active")[:1])
		p.pick("horizon", "2")
		wantNumbers(t, p.values(".partners"), column(t, s, networkPath+"/top?kind=any&horizon=2&limit=10&node="+node+"&"+basis, "probability_within"))
	}
	check(6, "adaptive")
	p.visit("#/networks/net")
	p.pick("as_of", "3")
	p.pick("model", "closed_form")
	p.see(".tile", "It was "+column(t, s, networkPath+"/snapshots?format=csv", "edges")[3])
	check(3, "closed_form")
	p.see(".outcome", "What happened")
	p.see(".tally", "came true")
	p.click(".partners td a", "")
	p.see(".forecast", "What happened: they were")
	p.click("button", "Back to the newest")
	p.see(".forecast", "chance of a link at step 7")
}

func TestPairsAboveAThresholdComeInPagesAndAsCSV(t *testing.T) {
	t.Parallel()
	s := servertest.Start(t)
	s.Load("net", servertest.SmallSeries(1, 4)...)
	p := open(t, s.URL, "#/networks/net/top?kind=any")
	p.press("[name=min_probability]", "5"+kb.Enter)
	p.see(".export pre", "min_probability=0.05")
	p.click("button", "Show more")
	p.see(".tally", "with a chance of at least 5%")
	wantNumbers(t, p.values("table"), column(t, s, p.csvAddress(), "probability_within"))

	p.visit("#/networks/net/top?kind=ending")
	shown := p.values("table")
	p.see(".export", "its column probability_ending")
	wantNumbers(t, shown, column(t, s, p.csvAddress(), "probability_ending")[:len(shown)])

	for kind, heading := range map[string]string{"appeared": "probability_within", "ended": "probability_ending"} {
		p.visit("#/networks/net/unexpected?kind=" + kind)
		shown := p.values("table")
		p.see(".export", "its column "+heading)
		wantNumbers(t, shown, column(t, s, p.csvAddress(), heading)[:len(shown)])
		if len(shown) < 2 || !slices.IsSorted(shown) {
			t.Errorf("the links that %s should have the least chance first, but have %v", kind, shown)
		}
	}
}

func TestThePairInTheBoxesIsThePairThatIsAnswered(t *testing.T) {
	t.Parallel()
	s := servertest.Start(t)
	s.Load("net", `{"edges":[["ada","bo"],["bo","cyril"],["cyril","dido"]]}`)
	p := open(t, s.URL, "#/networks/net/pair?source=ada&target=bo", http.StatusNotFound)
	p.see(".forecast h2", "ada – bo")
	retype := func(keys string) {
		evaluate[bool](p, `((box) => (box.select(), true))(document.querySelector('[role=combobox]'))`)
		p.press("[role=combobox]", keys)
	}
	boxesHold := func(pair string) {
		p.until(`[...document.querySelectorAll('[role=combobox]')].map((box) => box.value).join(' – ') === ` + literal(pair))
	}

	retype("cy" + kb.Tab + "dido" + kb.Enter)
	p.see(".forecast h2", "cyril – dido")
	boxesHold("cyril – dido")
	retype("bo" + kb.Escape)
	boxesHold("cyril – dido")
	retype("nobody" + kb.Tab)
	p.see(".notice.bad", "nobody")
	if answers := p.texts(".forecast"); len(answers) > 0 {
		t.Errorf("an unknown node has the answer %q", answers)
	}
}
