package web_test

import (
	"fmt"
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/linkcast/linkcast/client"
	"github.com/linkcast/linkcast/internal/servertest"
)

const markup = "<img src=x onerror=alert(1)>"

func (p *tab) choose(name, content string) {
	p.tb.Helper()
	path := filepath.Join(p.tb.TempDir(), name)
	p.must(os.WriteFile(path, []byte(content), 0o600))
	p.see("button", "Choose files")
	p.do(chromedp.SetUploadFiles(chromedp.CSS("input[type=file]"), []string{path}))
}

func TestAFileBecomesAForecastAndMarkupStaysText(t *testing.T) {
	t.Parallel()
	s := servertest.Start(t)
	var log strings.Builder
	log.WriteString("source,target,time\n")
	for week := range 4 {
		fmt.Fprintf(&log, "%s,ada,2026-01-%02d\n", markup, 1+7*week)
		for _, link := range []string{"ada,bo", "bo,cy", "cy,di", "di,ada", "bo,di"}[week%2:] {
			fmt.Fprintf(&log, "%s,2026-01-%02d\n", link, 1+7*week)
		}
	}

	p := open(t, s.URL, "")
	p.choose("<b>mail.csv", log.String())
	p.see("h2", "<b>mail.csv")
	p.see("button", "Import 4 weeks")
	p.press("[name=window]", kb.End+strings.Repeat(kb.Backspace, 4)+"month"+kb.Enter)
	p.see("button", "Import as one snapshot")
	p.press("[name=window]", kb.End+strings.Repeat(kb.Backspace, 5)+"week"+kb.Enter)
	p.see(".reading", "4 weeks, from the week of 29 December")
	if list := s.Get("/v1/networks").Body; strings.Contains(list, "name") {
		t.Fatalf("a dry run stored something: %s", list)
	}
	p.click("button", "Import 4 weeks")

	p.see("h1", "b-mail")
	p.click(".tabs a", "Map")
	p.press("[role=combobox]", "onerror")
	p.click("[role=option]", markup)
	p.see(".panel h2", markup)
	p.click(".ranking a:not(:has(.pair-name))", "ada")

	pair := url.Values{"source": {markup}, "target": {"ada"}}.Encode()
	want := servertest.Decode[struct{ Probability float64 }](s.Get("/v1/networks/b-mail/probability?" + pair).Want(http.StatusOK)).Probability
	shared := func(p *tab) {
		p.see(".forecast h2", markup)
		shown := evaluate[[2]float64](p, `((e) => [Number(e.value), parseFloat(e.textContent) / 100])(document.querySelector('.headline'))`)
		if shown[0] != want || shown[1] < want-0.0005 || shown[1] > want+0.0005 {
			t.Errorf("the page holds %v and shows %v, but the API says %v", shown[0], shown[1], want)
		}
		if n := evaluate[int](p, `document.querySelectorAll('main :is(img, b)').length`); n > 0 {
			t.Errorf("%d elements were made of the user's text", n)
		}
	}
	shared(p)
	shared(open(t, s.URL, evaluate[string](p, `location.hash`)))
}

func TestARefusalOffersWhatSettlesItAndSettingsAreKept(t *testing.T) {
	t.Parallel()
	s := servertest.Start(t)
	p := open(t, s.URL, "", http.StatusUnprocessableEntity)
	p.see("button", "Choose files")
	evaluate[bool](p, `((dataTransfer) => {
		dataTransfer.items.add(new File(['from,to,date\na,b,02/03/2026\nb,c,03/03/2026\na,c,04/03/2026\n'], 'calls.csv'));
		return dispatchEvent(new DragEvent('drop', {dataTransfer}));
	})(new DataTransfer())`)
	p.see(".reading", "3 days, from 2 March")
	p.press("[name=date_order]", kb.Home)
	p.see("[role=alert]", "day first")
	if !evaluate[bool](p, withText("button", "Import")+`.disabled`) {
		t.Error("a refused file can be imported")
	}
	p.click("button", "Date order: day first")
	p.see(".reading", "3 days, from 2 March")
	if !evaluate[bool](p, `document.querySelector('[name=keep_nodes]').checked`) {
		t.Error("nodes come and go, but keeping them is not suggested")
	}
	p.click("label", "Keep nodes")
	p.click("label", "Closed form model")
	p.click("button", "Import 3 days")
	p.see("h1", "calls")

	got := servertest.Decode[struct {
		Step     int
		Settings struct {
			Model     string
			KeepNodes bool `json:"keep_nodes"`
		}
	}](s.Get("/v1/networks/calls"))
	if got.Step != 3 || got.Settings.Model != "closed_form" || got.Settings.KeepNodes {
		t.Errorf("the network is %+v", got)
	}
}

func TestADatedLogNeedsOneClickAndShowsItsProgress(t *testing.T) {
	t.Parallel()
	hold, held := servertest.NewHold(t, "calls")
	s := servertest.Start(t, held)
	log := "from,to,date\n"
	for day := range 24 { // three weeks and three days
		log += fmt.Sprintf("p%d,p%d,2020-06-%02d\n", day%17, (day+1)%17, 1+day)
		log += fmt.Sprintf("p%d,hub,2020-06-%02d\n", day%17, 1+day)
	}
	p := open(t, s.URL, "")
	p.choose("calls.csv", log)
	p.see("button", "Import 4 weeks")
	if said := evaluate[string](p, `document.querySelector('.import').innerText`); strings.ContainsAny(said, "=_") {
		t.Errorf("the form names options as a program would:\n%s", said)
	}
	p.see(".notice", "24 June 2020 and the window at the start of 29 June 2020")
	p.click("button", "Leave out an unfinished last step")

	hold.Close()
	p.click("button", "Import 3 weeks")
	p.see(".work", "Computing step 1 of 3: the week of 1 June 2020")
	p.see(".work", "Loading the snapshot")
	hold.Open()
	p.see("h2", "Outlook for the week of 22 June 2020")
	if got := servertest.Decode[client.Network](s.Get("/v1/networks/calls")).Settings; !got.KeepNodes || got.Model != client.Adaptive {
		t.Errorf("the settings are %+v", got)
	}
}
