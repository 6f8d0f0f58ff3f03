package client

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"strconv"
	"unicode/utf8"
)

// Edge is a link between two nodes.
type Edge struct {
	Source, Target string
	// Weight is only for weighted networks. There nil counts as 1, and 0 is no link.
	Weight *float64
}

// Edges are written in JSON as [["a", "b"], ["a", "c", 3.5]].
type Edges []Edge

// MarshalJSON implements [json.Marshaler]. It refuses an id that is not UTF-8,
// which encoding/json would turn into another id.
func (edges Edges) MarshalJSON() ([]byte, error) {
	text := append(make([]byte, 0, 2+24*len(edges)), '[')
	for i, e := range edges {
		if !utf8.ValidString(e.Source) || !utf8.ValidString(e.Target) {
			return nil, fmt.Errorf("edges[%d]: node id %q or %q is not valid UTF-8", i, e.Source, e.Target)
		}
		if i > 0 {
			text = append(text, ',')
		}
		text = appendQuoted(append(text, '['), e.Source)
		text = appendQuoted(append(text, ','), e.Target)
		if e.Weight != nil {
			text = strconv.AppendFloat(append(text, ','), *e.Weight, 'g', -1, 64)
		}
		text = append(text, ']')
	}
	return append(text, ']'), nil
}

func appendQuoted(text []byte, id string) []byte {
	for i := range len(id) {
		if id[i] < ' ' || id[i] == '"' || id[i] == '\\' {
			quoted, _ := json.Marshal(id) // a string cannot fail
			return append(text, quoted...)
		}
	}
	return append(append(append(text, '"'), id...), '"')
}

// UnmarshalJSON implements [json.Unmarshaler].
func (edges *Edges) UnmarshalJSON(text []byte) error {
	var rows [][]json.RawMessage
	if err := json.Unmarshal(text, &rows); err != nil {
		return err
	}
	*edges = make(Edges, len(rows))
	for i, cells := range rows {
		if err := (*edges)[i].decode(cells); err != nil {
			return fmt.Errorf("edges[%d]: %w", i, err)
		}
	}
	return nil
}

func (e *Edge) decode(cells []json.RawMessage) error {
	if len(cells) != 2 && len(cells) != 3 {
		return errors.New("an edge is two node ids, and perhaps a weight")
	}
	err := errors.Join(decodeID(cells[0], &e.Source), decodeID(cells[1], &e.Target))
	if err != nil || len(cells) == 2 {
		return err
	}
	return json.Unmarshal(cells[2], &e.Weight)
}

// decodeID reads a string, or the digits of an integer.
func decodeID(cell []byte, id *string) error {
	switch {
	case cell[0] == '"' && bytes.IndexByte(cell, '\\') < 0:
		*id = string(cell[1 : len(cell)-1])
	case len(bytes.Trim(cell, "-0123456789")) == 0:
		*id = string(cell)
	default:
		return json.Unmarshal(cell, id)
	}
	return nil
}
