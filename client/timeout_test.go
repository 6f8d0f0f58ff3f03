package client

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"testing"
	"time"
)

// short is a timeout that a test waits out. All others are too long to end a test.
const short = 20 * time.Millisecond

// silent returns the address of a port at which connections open, and nothing is read or written.
func silent(t *testing.T) string {
	t.Helper()
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { listener.Close() })
	return listener.Addr().String()
}

func TestEveryStageOfACallTimesOut(t *testing.T) {
	t.Parallel()
	halfAnswer := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		_, _ = io.Copy(io.Discard, r.Body)
		fmt.Fprint(w, `{"step":`)
		_ = http.NewResponseController(w).Flush()
		<-r.Context().Done()
	}))
	defer halfAnswer.Close()
	for stage, c := range map[string]struct {
		config Config
		bytes  int
	}{
		"dial":      {config: Config{Server: silent(t), ConnectTimeout: time.Nanosecond}},
		"handshake": {config: Config{Server: "https://" + silent(t), ConnectTimeout: short}},
		"sending":   {config: Config{Server: silent(t), StallTimeout: short}, bytes: 64 << 20}, // more than the kernel buffers
		"waiting":   {config: Config{Server: silent(t), AnswerTimeout: short}},
		"receiving": {config: Config{Server: halfAnswer.URL, StallTimeout: short}},
	} {
		config := c.config
		config.RetryFor = -1
		for _, timeout := range []*time.Duration{&config.ConnectTimeout, &config.StallTimeout, &config.AnswerTimeout} {
			*timeout = cmp.Or(*timeout, time.Hour)
		}
		api, err := New(config)
		if err != nil {
			t.Fatal(err)
		}
		_, err = api.PostFile(t.Context(), "n", make([]byte, c.bytes), nil)
		if cause, ok := errors.AsType[net.Error](err); !errors.Is(err, ErrUnreachable) || !ok || !cause.Timeout() {
			t.Errorf("%s: got %v, want a timeout", stage, err)
		}
	}
}
