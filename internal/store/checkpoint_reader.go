package store

import (
	"context"
	"io"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgtype"
)

// OpenCheckpoint returns what was written as a checkpoint. It fetches the next part
// while one is read, into two buffers by turns.
func (s *Store) OpenCheckpoint(ctx context.Context, c Checkpoint) io.Reader {
	r := &checkpointReader{next: make(chan checkpointPart, 1)}
	r.fetch = func(number int, buffer []byte) { r.next <- s.fetchPart(ctx, c, number, buffer) }
	go r.fetch(0, nil)
	return r
}

type checkpointPart struct {
	number  int
	content []byte
	last    bool
	err     error
}

func (s *Store) fetchPart(ctx context.Context, c Checkpoint, number int, buffer []byte) checkpointPart {
	p := checkpointPart{number: number, err: errCorrupt} // unless there is such a row
	err := s.call(ctx, func(ctx context.Context) error {
		var blob pgtype.DriverBytes // valid only until the next row
		rows, _ := s.pool.Query(ctx, `SELECT content, last FROM checkpoints WHERE `+ofCheckpoint+` AND part = $4`, append(c.key(), number)...)
		_, err := pgx.ForEachRow(rows, []any{&blob, &p.last}, func() error {
			p.content, p.err = decompressInto(buffer, blob)
			return nil
		})
		return err
	})
	if err != nil {
		p.err = err
	}
	return p
}

type checkpointReader struct {
	fetch   func(number int, buffer []byte)
	next    chan checkpointPart
	current checkpointPart
	unread  []byte
}

func (r *checkpointReader) Read(to []byte) (int, error) {
	for len(r.unread) == 0 {
		if r.current.err != nil {
			return 0, r.current.err
		}
		if r.current.last {
			return 0, io.EOF
		}
		spare := r.current.content
		r.current = <-r.next
		r.unread = r.current.content
		if r.current.err == nil && !r.current.last {
			go r.fetch(r.current.number+1, spare)
		}
	}
	n := copy(to, r.unread)
	r.unread = r.unread[n:]
	return n, nil
}
