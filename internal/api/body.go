package api

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"net/http"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/linkcast/linkcast/internal/fault"
)

const (
	// parseCost is about the most memory that a byte of text takes while it is parsed.
	parseCost = 8
	// minBytesPerSecond is the slowest that a client may send or receive, once its ClientTimeout is spent.
	minBytesPerSecond = 16 << 10

	// prepaidShare of the budget is the most that a body is given before it has come.
	prepaidShare = 4

	sniffBytes    = 4096
	discardWithin = 5 * time.Second
)

func timeToSend(bytes int64) time.Duration {
	return time.Duration(float64(bytes) / minBytesPerSecond * float64(time.Second))
}

// bodyReader reads a body from the connection within the limits on size and speed.
type bodyReader struct {
	request *request
	limit   int64
	start   time.Time
	read    int64 // from the connection
	decoded int64 // by parsers, after decompression
	prepaid int64 // bytes of the request's lease that no parser has been charged yet
	ended   bool
	err     error // the limit that was passed, or how the connection broke

	compression string // of the file that was opened last
}

// openBody returns the body with any Content-Encoding undone.
func (r *request) openBody(limit int64) (io.Reader, error) {
	r.incoming = &bodyReader{request: r, limit: min(limit, r.api.MaxBody), start: time.Now()}
	if r.ContentLength > r.incoming.limit {
		return nil, r.incoming.tooLarge()
	}
	// Bodies that each held a part of their memory would be in each other's way. The
	// share is bounded, so that announcing a body cannot take the budget from others.
	if err := r.incoming.prepay(min(r.ContentLength*parseCost, r.api.Service.MemoryUse().Limit/prepaidShare)); err != nil {
		return nil, err
	}
	switch encoding := strings.ToLower(r.Header.Get("Content-Encoding")); encoding {
	case "", "identity":
		return r.incoming, nil
	case "gzip", "x-gzip":
		return r.incoming.unpack(r.incoming)
	default:
		r.response.Header().Set("Accept-Encoding", "gzip")
		return nil, newProblem(http.StatusUnsupportedMediaType, "unsupported_encoding", "Content-Encoding is %.40q; use gzip or none", encoding)
	}
}

// openFile is openBody for a body that is one file.
func (r *request) openFile(limit int64) (*bufio.Reader, error) {
	body, err := r.openBody(limit)
	if err != nil {
		return nil, err
	}
	return r.incoming.file(body)
}

func (w *bodyReader) Read(p []byte) (int, error) {
	if w.err != nil {
		return 0, w.err
	}
	if w.ended {
		return 0, io.EOF // a deadline set now would end the request
	}
	timeout := w.request.api.ClientTimeout
	_ = http.NewResponseController(w.request.response).SetReadDeadline(
		time.Now().Add(timeout + min(0, timeToSend(w.read)-time.Since(w.start))))
	n, err := w.request.Body.Read(p)
	w.read += int64(n)
	switch {
	case w.read > w.limit:
		return 0, w.fail(w.tooLarge())
	case err == nil || errors.Is(err, io.EOF):
		w.ended = err != nil
		return n, err
	case errors.Is(err, os.ErrDeadlineExceeded):
		return n, w.fail(newProblem(http.StatusRequestTimeout, "client_too_slow",
			"the body stalled for %v, or came at under %d bytes a second; send it again", timeout, minBytesPerSecond))
	default:
		return n, w.fail(fault.New(fault.Malformed, "incomplete_body", "the body broke off after %d bytes; send it again", w.read))
	}
}

func (w *bodyReader) fail(err error) error {
	if w.err == nil {
		w.err = err
	}
	return w.err
}

func (w *bodyReader) tooLarge() error {
	return fault.New(fault.TooLarge, "body_too_large", "the body is larger than the limit of %d bytes, which also holds after decompression", w.limit)
}

// peek returns the first bytes of a reader. A bodyReader repeats any error at the next read.
func peek(r *bufio.Reader) []byte {
	head, _ := r.Peek(sniffBytes)
	return head
}

func startsWith(r *bufio.Reader, prefixes ...string) bool {
	head := peek(r)
	return slices.ContainsFunc(prefixes, func(prefix string) bool { return bytes.HasPrefix(head, []byte(prefix)) })
}

func (r *request) bodyUnread() bool {
	return r.ContentLength != 0 && (r.incoming == nil || !r.incoming.ended)
}

// discardBody reads on after a refusal has been sent. Many clients look at the
// answer only when they have sent everything, and would see a broken pipe instead.
func (r *request) discardBody() {
	if r.ProtoMajor == 1 {
		_ = http.NewResponseController(r.response).SetReadDeadline(time.Now().Add(min(discardWithin, r.api.ClientTimeout)))
		_, _ = io.Copy(io.Discard, r.Body)
	}
}
