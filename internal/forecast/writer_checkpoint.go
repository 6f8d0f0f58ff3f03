package forecast

import (
	"fmt"
	"io"

	"github.com/linkcast/linkcast/internal/blockio"
	"github.com/linkcast/linkcast/internal/engine/allpairs"
	"github.com/linkcast/linkcast/internal/format"
)

// CheckpointBytes is about what WriteCheckpoint writes. It is 0 for a writer without the state of all pairs.
func (w *Writer) CheckpointBytes() int64 { return w.stepper.Bytes() }

// WriteCheckpoint writes the state of all pairs, which the writer must have. That is the
// only part of it that takes longer to rebuild as the history grows.
func (w *Writer) WriteCheckpoint(out io.Writer) error {
	stream := blockio.NewWriter(out)
	stream.Int(format.WriterTriangles)
	w.stepper.Encode(stream)
	return stream.Close()
}

// ReadWriterCheckpoint returns a writer for v from a checkpoint that was written after one of v's
// steps. It refuses one that is damaged, of another version or above maxBytes; a new Writer then does as well.
func ReadWriterCheckpoint(in io.Reader, v *View, maxBytes int64) (*Writer, error) {
	stream := blockio.NewReader(in)
	if version := stream.Int(); stream.Err() == nil && version != format.WriterTriangles {
		return nil, fmt.Errorf("the checkpoint has version %d, and this release reads only %d", version, format.WriterTriangles)
	}
	stepper, err := allpairs.DecodeStepper(stream, v.history, maxBytes)
	if err == nil {
		err = stream.Close()
	}
	if err != nil {
		return nil, fmt.Errorf("reading a writer's checkpoint: %w", err)
	}
	return &Writer{stepper: stepper}, nil
}
