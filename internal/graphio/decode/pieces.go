package decode

import (
	"errors"
	"io"
)

// MaxPieceBytes is the limit on what a parser takes in at once, such as a JSON record or an XML tag. It equals that on a line.
const MaxPieceBytes = 1 << 20

// ErrLongPiece is what Pieces fails with.
var ErrLongPiece = errors.New("the piece is too long")

// Pieces stops a parser that would hold a piece of any length in memory. Parsers read
// ahead, so it lets a few times MaxPieceBytes pass between two calls of Next.
type Pieces struct {
	Source io.Reader
	// Err is the failure of Source, which is to be reported in place of whatever a parser made of it.
	Err  error
	read int
}

// Next marks the start of a piece.
func (p *Pieces) Next() { p.read = 0 }

func (p *Pieces) Read(buffer []byte) (int, error) {
	if p.read > 4*MaxPieceBytes {
		return 0, ErrLongPiece
	}
	n, err := p.Source.Read(buffer[:min(len(buffer), bufferBytes)])
	p.read += n
	if err != nil && err != io.EOF { // a wrapped EOF is a source that was cut short
		p.Err = err
	}
	return n, err
}
