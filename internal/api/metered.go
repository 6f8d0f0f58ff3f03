package api

import (
	"io"
	"time"
)

// metered charges the request's lease for each byte that passes, before a parser has it.
type metered struct {
	source   io.Reader
	incoming *bodyReader
	cost     int64
	text     bool // the bytes count towards the limit after decompression
}

func (m metered) Read(p []byte) (int, error) {
	if m.incoming.err != nil {
		return 0, m.incoming.err
	}
	n, err := m.source.Read(p)
	if m.text {
		m.incoming.decoded += int64(n)
	}
	if m.incoming.decoded > m.incoming.limit {
		return 0, m.incoming.fail(m.incoming.tooLarge())
	}
	bytes := int64(n) * m.cost
	if err := m.incoming.prepay(bytes); err != nil {
		return 0, err
	}
	m.incoming.prepaid -= bytes
	return n, err
}

// prepay grows the lease until so many of its bytes are not charged yet. Any wait for them is not the client's time.
func (w *bodyReader) prepay(bytes int64) error {
	if bytes <= w.prepaid {
		return nil
	}
	asked := time.Now()
	if err := w.request.lease.Grow(bytes - w.prepaid); err != nil {
		return w.fail(err)
	}
	w.prepaid, w.start = bytes, w.start.Add(time.Since(asked))
	return nil
}
