package api

import (
	"bufio"
	"cmp"
	"io"
	"net/http"
	"sync"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"
	jsonv1 "github.com/go-json-experiment/json/v1"
)

// jsonOptions write nil lists as [], keep maps in order, and read omitempty as encoding/json does.
var jsonOptions = json.JoinOptions(json.Deterministic(true), jsonv1.OmitEmptyWithLegacySemantics(true), jsontext.AllowInvalidUTF8(true))

var buffers = sync.Pool{New: func() any { return bufio.NewWriterSize(nil, 64<<10) }}

// reply is a successful answer.
type reply struct {
	status  int // 0 means 200
	json    func(io.Writer) error
	csv     func(io.Writer) error // if set, the answer is a list
	handler http.Handler          // if set, it answers instead
}

func jsonReply[T any](document T) reply {
	return reply{json: func(w io.Writer) error { return json.MarshalWrite(w, &document, jsonOptions) }}
}

// listReply answers with the document, or for a client that prefers CSV with the table.
func listReply[T any](document T, fill func(*table)) reply {
	r := jsonReply(document)
	r.csv = tableWriter(fill)
	return r
}

func (r reply) withStatus(status int) reply {
	r.status = status
	return r
}

func delegate(handler http.Handler) func(*request) (reply, error) {
	return func(*request) (reply, error) { return reply{handler: handler}, nil }
}

// send streams the answer. It returns an error only while that can still be answered instead.
func (r reply) send(req *request) error {
	w, status := req.response, cmp.Or(r.status, http.StatusOK)
	switch {
	case r.handler != nil:
		r.handler.ServeHTTP(w, req.Request)
		return nil
	case r.json == nil:
		w.WriteHeader(status)
		return nil
	}
	contentType, encode := "application/json", r.json
	if r.csv != nil {
		w.Header().Set("Vary", "Accept")
		if req.wantsCSV() {
			contentType, encode = "text/csv; charset=utf-8", r.csv
		}
	}
	w.Header().Set("Content-Type", contentType)
	w.Header().Set("Cache-Control", "no-store")
	out := &lateHeader{response: w, status: status}
	err := buffered(out, encode, contentType == "application/json")
	if err != nil && out.sent {
		panic(http.ErrAbortHandler) // so that half an answer cannot pass for a whole one
	}
	return err
}

func buffered(w io.Writer, encode func(io.Writer) error, endLine bool) error {
	buffer := buffers.Get().(*bufio.Writer)
	defer buffers.Put(buffer)
	buffer.Reset(w)
	defer buffer.Reset(nil)
	if err := encode(buffer); err != nil {
		return err
	}
	if endLine {
		_ = buffer.WriteByte('\n') // Flush reports any error
	}
	return buffer.Flush()
}

// lateHeader holds the status back until there is something to send with it.
type lateHeader struct {
	response http.ResponseWriter
	status   int
	sent     bool
}

func (l *lateHeader) Write(p []byte) (int, error) {
	if !l.sent {
		l.sent = true
		l.response.WriteHeader(l.status)
	}
	return l.response.Write(p)
}
