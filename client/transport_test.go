package client

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"
)

// scripted returns a client of a server that answers with each handler in turn, the last for ever.
func scripted(t *testing.T, retryFor time.Duration, script ...http.HandlerFunc) (*Client, *atomic.Int64) {
	t.Helper()
	var calls atomic.Int64
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		script[min(int(calls.Add(1)), len(script))-1](w, r)
	}))
	t.Cleanup(server.Close)
	c, err := New(Config{Server: server.URL + "/", Token: "secret\n", RetryFor: retryFor})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(c.Close)
	return c, &calls
}

func answer(status int, body string) http.HandlerFunc {
	return func(w http.ResponseWriter, _ *http.Request) {
		w.WriteHeader(status)
		fmt.Fprint(w, body)
	}
}

func hangUp(http.ResponseWriter, *http.Request) { panic(http.ErrAbortHandler) }

func TestCallsAreRepeatedWhileTheServerIsBusyOrAway(t *testing.T) {
	t.Parallel()
	c, calls := scripted(t, time.Minute, answer(429, `{"code":"queue_full","detail":"x"}`), hangUp, answer(503, "away"),
		func(w http.ResponseWriter, r *http.Request) {
			fmt.Fprintf(w, `{"status":"ready","label":"%s, %d bytes"}`, r.Header.Get("Authorization"), r.ContentLength)
		})
	report, err := c.PostSnapshot(t.Context(), "n", Snapshot{})
	if err != nil || report.Label != "Bearer secret, 12 bytes" || calls.Load() != 4 {
		t.Errorf("got %q after %d calls, error %v", report.Label, calls.Load(), err)
	}
}

func TestRefusalsAreNotRepeated(t *testing.T) {
	t.Parallel()
	c, calls := scripted(t, time.Minute, answer(409, `{"code":"step_gap","detail":"send the steps in order"}`))
	_, err := c.PostSnapshot(t.Context(), "n", Snapshot{})
	if p, ok := errors.AsType[*Problem](err); !ok || p.Code != "step_gap" || err.Error() != "send the steps in order" || calls.Load() != 1 {
		t.Errorf("got %v after %d calls", err, calls.Load())
	}
}

func TestRepeatsEndWithTheirTimeOrTheContext(t *testing.T) {
	t.Parallel()
	c, _ := scripted(t, time.Millisecond, hangUp)
	if _, err := c.Network(t.Context(), "n"); !errors.Is(err, ErrUnreachable) {
		t.Errorf("got %v, want ErrUnreachable", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	c, _ = scripted(t, time.Hour, answer(503, ""))
	c.config.OnRetry = func(error) { cancel() }
	if _, err := c.Network(ctx, "n"); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want the context's error", err)
	}
}

func TestRetryAfterIsHonoured(t *testing.T) {
	t.Parallel()
	c, _ := scripted(t, -1, func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Retry-After", "7")
		w.WriteHeader(http.StatusTooManyRequests)
	})
	_, err := c.Network(t.Context(), "n")
	if wait, again := backoff(err, firstPause), isTransient(err); wait != 7*time.Second || !again {
		t.Errorf("would wait %v (%v), want 7s", wait, again)
	}
}

func TestPendingStepsArePolled(t *testing.T) {
	t.Parallel()
	for want, script := range map[string][]http.HandlerFunc{
		"2 ready":  {answer(200, `{"step":0}`), answer(200, `{"step":1,"status":"ready"}`), answer(200, `{"step":1}`), answer(200, `{"step":2,"status":"ready"}`)},
		"1 failed": {answer(200, `{"step":0}`), answer(200, `{"step":1,"status":"failed"}`)},
	} {
		c, _ := scripted(t, -1, slices.Insert(script, 0, answer(202, `{"step":2,"status":"pending"}`))...)
		report, err := c.PostSnapshot(t.Context(), "n", Snapshot{})
		if got := fmt.Sprint(report.Step, " ", report.Status); err != nil || got != want {
			t.Errorf("got %s, %v; want %s", got, err, want)
		}
	}
}

func TestReportsFollowTheCursor(t *testing.T) {
	t.Parallel()
	c, _ := scripted(t, -1, answer(200, `{"snapshots":[{"step":1}],"next":"a b"}`), func(w http.ResponseWriter, r *http.Request) {
		fmt.Fprintf(w, `{"snapshots":[{"step":2,"label":%q}],"next":null}`, r.URL.Query().Get("cursor"))
	})
	if reports, err := c.Reports(t.Context(), "n"); err != nil || len(reports) != 2 || reports[1].Label != "a b" {
		t.Errorf("got %+v, %v", reports, err)
	}
}

func TestAnotherKindOfServerIsNoticed(t *testing.T) {
	t.Parallel()
	for want, handler := range map[string]http.HandlerFunc{
		"does not answer as a linkcast server": answer(200, "<html>"),
		"404 Not Found":                        answer(404, "<html>"),
		"redirects to":                         http.RedirectHandler("/login", http.StatusFound).ServeHTTP,
	} {
		c, _ := scripted(t, time.Minute, handler)
		if _, err := c.Network(t.Context(), "n"); err == nil || !strings.Contains(err.Error(), want) || IsNotFound(err) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestAddressesAreCheckedAndPasswordsNeverShown(t *testing.T) {
	t.Parallel()
	if c, err := New(Config{Server: "forecasts.example:9/base/"}); err != nil || c.NetworkURL("n") != "http://forecasts.example:9/base/v1/networks/n" {
		t.Errorf("got %+v, %v", c, err)
	}
	for _, address := range []string{"", "ftp://forecasts.example", "http://me:hunter2@forecasts.example", "http://me:hunter2@[", "http://forecasts.example?x"} {
		if _, err := New(Config{Server: address}); err == nil || strings.Contains(err.Error(), "hunter2") {
			t.Errorf("%q: got %v", address, err)
		}
	}
}

func TestARepeatedSnapshotKeepsItsKey(t *testing.T) {
	t.Parallel()
	keys := make(chan string, 3)
	record := func(next http.HandlerFunc) http.HandlerFunc {
		return func(w http.ResponseWriter, r *http.Request) {
			keys <- r.Header.Get("Idempotency-Key")
			next(w, r)
		}
	}
	c, _ := scripted(t, time.Minute, record(hangUp), record(answer(201, `{"status":"ready"}`)))
	for range 2 {
		if _, err := c.PostSnapshot(t.Context(), "n", Snapshot{}); err != nil {
			t.Fatal(err)
		}
	}
	if first, repeat, next := <-keys, <-keys, <-keys; first == "" || repeat != first || next == first {
		t.Errorf("the keys were %q, %q for its repeat, and %q for the next snapshot", first, repeat, next)
	}
}

func TestADeletionIsRepeatedOnlyIfItHadNoEffect(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct {
		first http.HandlerFunc
		calls int64
	}{"lost answer": {hangUp, 1}, "unavailable": {answer(503, ""), 1}, "busy": {answer(429, ""), 2}} {
		api, calls := scripted(t, time.Minute, c.first, answer(204, ""))
		if err := api.TakeBack(t.Context(), "n", 1); calls.Load() != c.calls || (err == nil) != (c.calls == 2) {
			t.Errorf("%s: got %v after %d calls, want %d", name, err, calls.Load(), c.calls)
		}
	}
}
