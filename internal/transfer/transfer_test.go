package transfer

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/linkcast/linkcast/client"
	"github.com/linkcast/linkcast/internal/graphio"
	"github.com/linkcast/linkcast/internal/servertest"
)

func TestMain(m *testing.M) { servertest.Main(m) }

func connect(t *testing.T, address string) *client.Client {
	t.Helper()
	c, err := client.New(client.Config{Server: address, RetryFor: time.Minute})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(c.Close)
	return c
}

// journal records an import as "=1 -2 ~1h0m0s +2": skipped, taken back, shifted, sent.
type journal struct {
	entries []string
	onSent  func()
}

func (j *journal) Skipped(s graphio.Step)   { j.entries = append(j.entries, fmt.Sprint("=", s.Number)) }
func (j *journal) TookBack(r client.Report) { j.entries = append(j.entries, fmt.Sprint("-", r.Step)) }
func (j *journal) Shifted(_ graphio.Step, by time.Duration) {
	j.entries = append(j.entries, fmt.Sprint("~", by))
}

func (j *journal) Sent(_ graphio.Step, r client.Report) {
	j.entries = append(j.entries, fmt.Sprint("+", r.Step))
	if j.onSent != nil {
		j.onSent()
	}
}

// logImport returns an import of events "source target seconds", in windows of 10 s, into network n.
func logImport(t *testing.T, c *client.Client, events string) *Import {
	t.Helper()
	source := graphio.ReaderSource("log", strings.NewReader(strings.ReplaceAll(events, ", ", "\n")))
	series, err := graphio.ReadSeries([]graphio.Source{source}, graphio.Options{Window: "10s", Columns: "source,target,time"})
	if err != nil {
		t.Fatal(err)
	}
	return &Import{Client: c, Network: "n", Steps: SeriesSteps(series), Windows: true, Events: &journal{}}
}

func wantRun(t *testing.T, im *Import, want string) {
	t.Helper()
	_, err := im.Run(t.Context())
	if got := strings.Join(im.Events.(*journal).entries, " "); err != nil || got != want {
		t.Fatalf("the import did %q (error %v), want %q", got, err, want)
	}
}

func wantError(t *testing.T, err error, phrases ...string) {
	t.Helper()
	for _, phrase := range phrases {
		if err == nil || !strings.Contains(err.Error(), phrase) {
			t.Errorf("got %v, want an error that says %q", err, phrase)
		}
	}
}

const threeWindows = "a b 0, b c 5, a b 10, c d 12, a c 20"

func TestAGrownLogSendsOnlyWhatIsNew(t *testing.T) {
	t.Parallel()
	c := connect(t, servertest.Start(t).URL)
	wantRun(t, logImport(t, c, threeWindows), "+1 +2 +3")
	wantRun(t, logImport(t, c, threeWindows), "=1 =2 =3")
	wantRun(t, logImport(t, c, threeWindows+", c a 21, a d 30"), "=1 =2 =3 +4")
	wantRun(t, logImport(t, c, threeWindows+", c a 21, a d 30, d e 39, a b 50"), "=1 =2 =3 -4 +4 +5 +6")
	wantRun(t, logImport(t, c, threeWindows), "=1 =2 =3")
}

func TestAnyOtherDifferenceIsRefusedAndChangesNothing(t *testing.T) {
	t.Parallel()
	s := servertest.Start(t)
	c := connect(t, s.URL)
	wantRun(t, logImport(t, c, threeWindows), "+1 +2 +3")
	before := s.Get("/v1/networks/n/snapshots").Body
	for events, phrase := range map[string]string{
		threeWindows + ", a d 11, a b 30":      "step 2",
		"a b 0, b c 5, a b 10, c d 12, a d 20": "step 3",
		"x y 100":                              "--append",
	} {
		_, err := logImport(t, c, events).Run(t.Context())
		wantError(t, err, phrase, "Nothing was changed")
	}
	files := logImport(t, c, threeWindows+", a d 21")
	files.Windows = false
	_, err := files.Run(t.Context())
	wantError(t, err, "step 3")
	kept := logImport(t, c, threeWindows+", a d 30")
	kept.Settings.KeepNodes = new(true)
	_, err = kept.Run(t.Context())
	wantError(t, err, "settings cannot change to --keep-nodes=true by", "run: linkcast set n --keep-nodes=true")
	if after := s.Get("/v1/networks/n/snapshots").Body; after != before {
		t.Errorf("the steps changed from %s to %s", before, after)
	}
}

func TestSettingsThatAreNotChosenStay(t *testing.T) {
	t.Parallel()
	s := servertest.Start(t)
	s.Do(http.MethodPut, "/v1/networks/n", `{"keep_nodes": true}`).Want(http.StatusCreated)
	im := logImport(t, connect(t, s.URL), threeWindows)
	im.Settings.Fit = new("paper")
	wantRun(t, im, "+1 +2 +3")
	network, err := im.Client.Network(t.Context(), "n")
	if got := network.Settings; err != nil || !got.KeepNodes || got.Fit != "paper" || got.EWMABeta != 0.01 {
		t.Errorf("got %s, %v", s.Get("/v1/networks/n").Body, err)
	}
}

func TestAppendingIsSafeToRepeat(t *testing.T) {
	t.Parallel()
	c := connect(t, servertest.Start(t).URL)
	wantRun(t, logImport(t, c, threeWindows), "+1 +2 +3")
	for _, run := range [][2]string{{"a b 30, b c 40", "+4 +5"}, {"a b 30, b c 40", "=1 =2"}, {"a b 30, b c 40, c d 41", "=1 -5 +5"}} {
		im := logImport(t, c, run[0])
		im.Append = true
		wantRun(t, im, run[1])
	}
}

func TestAnInterruptedImportContinues(t *testing.T) {
	t.Parallel()
	c := connect(t, servertest.Start(t).URL)
	ctx, cancel := context.WithCancel(t.Context())
	im := logImport(t, c, threeWindows)
	im.Events = &journal{onSent: cancel}
	if _, err := im.Run(ctx); !errors.Is(err, context.Canceled) {
		t.Fatalf("got %v, want the context's error", err)
	}
	wantRun(t, logImport(t, c, threeWindows), "=1 +2 +3")
}

func TestLostAnswersApplyNothingTwice(t *testing.T) {
	t.Parallel()
	target, err := url.Parse(servertest.Start(t).URL)
	if err != nil {
		t.Fatal(err)
	}
	var (
		mu     sync.Mutex
		answer bool
	)
	forward := httputil.NewSingleHostReverseProxy(target)
	lossy := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		mu.Lock()
		defer mu.Unlock()
		if r.Method == http.MethodGet || answer {
			answer = false
			forward.ServeHTTP(w, r)
			return
		}
		answer = true
		forward.ServeHTTP(httptest.NewRecorder(), r)
		panic(http.ErrAbortHandler)
	}))
	defer lossy.Close()
	c := connect(t, lossy.URL)
	wantRun(t, logImport(t, c, threeWindows), "+1 +2 +3")
	wantRun(t, logImport(t, c, threeWindows+", a d 21"), "=1 =2 -3 +3")
	if reports, err := c.Reports(t.Context(), "n"); err != nil || len(reports) != 3 || reports[2].Edges != 2 {
		t.Errorf("got %+v, %v", reports, err)
	}
}

func TestAnExportIsOfOneMoment(t *testing.T) {
	t.Parallel()
	c := connect(t, servertest.Start(t).URL)
	wantRun(t, logImport(t, c, threeWindows), "+1 +2 +3")
	for name, change := range map[string]func(){
		"a step is replaced":   func() { wantRun(t, logImport(t, c, threeWindows+", x y 21"), "=1 =2 -3 +3") },
		"a step is taken back": func() { _ = c.TakeBack(t.Context(), "n", 3) },
	} {
		_ = c.TakeBack(t.Context(), "n", 3)
		wantRun(t, logImport(t, c, threeWindows), "=1 =2 +3")
		once := sync.OnceFunc(change)
		var disturbed, calm bytes.Buffer
		_, err := (&Export{Client: c, Network: "n", Progress: func(int, int) { once() }}).To(t.Context(), &disturbed)
		_, calmErr := (&Export{Client: c, Network: "n"}).To(t.Context(), &calm)
		if err != nil || calmErr != nil || disturbed.String() != calm.String() {
			t.Errorf("%s: got %s (%v), want %s (%v)", name, &disturbed, err, &calm, calmErr)
		}
	}
}

func TestAFailedExportLeavesTheOldFile(t *testing.T) {
	t.Parallel()
	c := connect(t, servertest.Start(t).URL)
	wantRun(t, logImport(t, c, threeWindows), "+1 +2 +3")
	path := filepath.Join(t.TempDir(), "n.jsonl")
	if err := os.WriteFile(path, []byte("old"), 0o600); err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	_, err := (&Export{Client: c, Network: "n", Progress: func(int, int) { cancel() }}).ToFile(ctx, path)
	content, _ := os.ReadFile(path)
	if files, _ := os.ReadDir(filepath.Dir(path)); !errors.Is(err, context.Canceled) || string(content) != "old" || len(files) != 1 {
		t.Errorf("error %v; the folder has %v, and the file %q", err, files, content)
	}
}
