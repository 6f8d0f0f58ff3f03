package api

import (
	"crypto/rand"
	"fmt"
	"net/http"
	"regexp"
	"slices"
	"time"

	"github.com/go-chi/chi/v5"
	"go.uber.org/zap"
	"go.uber.org/zap/zapcore"
)

const (
	requestIDHeader = "X-Request-Id"
	// readsLoggedPerSecond keeps a busy server from spending its time on the log.
	readsLoggedPerSecond = 20
)

var (
	requestIDPattern = regexp.MustCompile(`^[\w.:=/+-]{1,128}$`)
	countedMethods   = []string{http.MethodGet, http.MethodHead, http.MethodPost, http.MethodPut, http.MethodPatch, http.MethodDelete}
	polledRoutes     = []string{"/healthz", "/readyz", "/metrics"}
)

// exchange notes how a request was answered, and gives each write a deadline.
type exchange struct {
	http.ResponseWriter
	timeout time.Duration
	status  int
	err     error // behind a problem document
}

func (e *exchange) WriteHeader(status int) {
	e.status = status
	e.ResponseWriter.WriteHeader(status)
}

func (e *exchange) Write(p []byte) (int, error) {
	if e.status == 0 {
		e.status = http.StatusOK
	}
	_ = http.NewResponseController(e.ResponseWriter).SetWriteDeadline(time.Now().Add(e.timeout + timeToSend(int64(len(p)))))
	return e.ResponseWriter.Write(p)
}

// Unwrap lets http.ResponseController reach the connection.
func (e *exchange) Unwrap() http.ResponseWriter { return e.ResponseWriter }

// observe gives every request an id, a count and a line in the log, and answers a panic with 500.
func (a *api) observe(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		id := r.Header.Get(requestIDHeader)
		if !requestIDPattern.MatchString(id) {
			id = rand.Text()
		}
		w.Header().Set(requestIDHeader, id)
		w.Header().Set("X-Content-Type-Options", "nosniff")
		e, start := &exchange{ResponseWriter: w, timeout: a.ClientTimeout}, time.Now()
		defer func() { a.record(r, e, id, time.Since(start)) }()
		defer a.answerPanic(e, id)
		next.ServeHTTP(e, r)
	})
}

func (a *api) answerPanic(e *exchange, id string) {
	cause := recover()
	if cause == nil {
		return
	}
	if cause != http.ErrAbortHandler { //nolint:errorlint // net/http compares it so
		a.Log.Error("panic", zap.String("request_id", id), zap.Any("cause", cause), zap.Stack("stack"))
	}
	if e.status != 0 {
		panic(http.ErrAbortHandler)
	}
	writeProblem(e, fmt.Errorf("panic: %v", cause))
}

// record logs neither headers nor the query, where tokens and node ids are.
func (a *api) record(r *http.Request, e *exchange, id string, took time.Duration) {
	method, route, status := r.Method, chi.RouteContext(r.Context()).RoutePattern(), max(e.status, http.StatusOK)
	if !slices.Contains(countedMethods, method) {
		method = "other"
	}
	if route == "" {
		route = "unmatched"
	}
	a.Activity.RequestFinished(method, route, status, took)

	log, level := a.Log, zap.InfoLevel
	switch {
	case status == http.StatusInternalServerError:
		level = zap.ErrorLevel
	case slices.Contains(polledRoutes, route) && status != http.StatusUnauthorized:
		level = zap.DebugLevel
	case method == http.MethodGet && !a.Log.Core().Enabled(zap.DebugLevel):
		log = a.readLog
	}
	if line := log.Check(level, "request"); line != nil {
		line.Write(zap.String("request_id", id), zap.String("method", method), zap.String("path", fmt.Sprintf("%.200s", r.URL.Path)),
			zap.Int("status", status), zap.Duration("took", took), zap.String("client", r.RemoteAddr), zap.Error(e.err))
	}
}

func sampled(log *zap.Logger) *zap.Logger {
	return log.WithOptions(zap.WrapCore(func(core zapcore.Core) zapcore.Core {
		return zapcore.NewSamplerWithOptions(core, time.Second, readsLoggedPerSecond, 0)
	}))
}
