// Package xmlscan reads XML token by token, within limits on depth and on the
// length of a token. It expands no entity of a document's own, and fetches nothing.
package xmlscan

import (
	"encoding/xml"
	"errors"
	"io"

	"golang.org/x/text/encoding/htmlindex"

	"github.com/linkcast/linkcast/internal/fault"
	"github.com/linkcast/linkcast/internal/graphio/decode"
)

// MaxDepth is the limit on nesting. Groups within groups in yEd take two levels each, and a workbook about ten in all.
const MaxDepth = 100

// Scanner reads one document.
type Scanner struct {
	decoder *xml.Decoder
	pieces  *decode.Pieces
	depth   int
}

// New returns a scanner. Text that has been transcoded is UTF-8 whatever its declaration says.
func New(r io.Reader, transcoded bool) *Scanner {
	s := &Scanner{pieces: &decode.Pieces{Source: r}}
	s.decoder = xml.NewDecoder(s.pieces)
	s.decoder.CharsetReader = func(name string, input io.Reader) (io.Reader, error) {
		if transcoded {
			return input, nil
		}
		declared, err := htmlindex.Get(name)
		if err != nil {
			return nil, err
		}
		return declared.NewDecoder().Reader(input), nil
	}
	return s
}

// Line returns the line that the scanner has reached.
func (s *Scanner) Line() int {
	line, _ := s.decoder.InputPos()
	return line
}

// Next returns a token that is valid until the next call, or io.EOF after a well-formed document.
func (s *Scanner) Next() (xml.Token, error) {
	s.pieces.Next()
	token, err := s.decoder.Token()
	if err != nil {
		return nil, s.explain(err)
	}
	switch token.(type) {
	case xml.StartElement:
		s.depth++
	case xml.EndElement:
		s.depth--
	}
	if s.depth > MaxDepth {
		return nil, fault.New(fault.TooLarge, "nested_too_deeply", "line %d: the XML is nested more than %d levels deep, which is the limit", s.Line(), MaxDepth)
	}
	return token, nil
}

func (s *Scanner) explain(err error) error {
	switch {
	case s.pieces.Err != nil:
		return s.pieces.Err
	case errors.Is(err, io.EOF):
		return io.EOF
	case errors.Is(err, decode.ErrLongPiece):
		return fault.New(fault.TooLarge, "line_too_long", "line %d: an XML tag or text is longer than the limit of %d bytes", s.Line(), decode.MaxPieceBytes)
	}
	cause := err.Error()
	if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
		cause = syntax.Msg
	}
	return fault.New(fault.Malformed, "malformed_xml", "line %d: the XML is cut short or malformed (%.200q); export or copy the file again", s.Line(), cause)
}

// Children calls visit on each element directly within the current one, up to that one's
// end, and returns the text between them. Whatever visit leaves unread of a child is skipped.
func (s *Scanner) Children(visit func(Element) error) (text string, err error) {
	var own []byte
	for depth := s.depth; s.depth >= depth; {
		token, err := s.Next()
		if errors.Is(err, io.EOF) {
			break
		}
		if start, ok := token.(xml.StartElement); ok && s.depth == depth+1 && visit != nil {
			err = visit(Element(start))
		}
		if err != nil {
			return "", err
		}
		if data, ok := token.(xml.CharData); ok && s.depth == depth && len(own) < decode.MaxPieceBytes {
			own = append(own, data...)
		}
	}
	return string(own), nil
}

// Element is a start tag.
type Element xml.StartElement

// Get returns the value of an attribute, or "".
func (e Element) Get(name string) string {
	for _, attribute := range e.Attr {
		if attribute.Name.Local == name && attribute.Name.Space == "" {
			return attribute.Value
		}
	}
	return ""
}
