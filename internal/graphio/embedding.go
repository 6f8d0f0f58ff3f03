package graphio

import (
	"bytes"
	"encoding/json"
	"errors"
	"io"
	"strings"

	"github.com/linkcast/linkcast/internal/fault"
	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/graphio/decode"
)

// ReadEmbedding reads the API's JSON form or a Mercator .inf_coord file,
// compressed or not, as a canonical embedding. Of the options, Encoding,
// MaxBytes and AsFlags apply.
func ReadEmbedding(r io.Reader, o Options) (*graph.Embedding, error) {
	s, err := newStages(&o)
	if err != nil {
		return nil, err
	}
	return s.readEmbedding(r)
}

func (s *stages) readEmbedding(file io.Reader) (*graph.Embedding, error) {
	t, err := s.decoder.Open(file)
	if err != nil {
		return nil, err
	}
	head, err := t.Head()
	if err != nil {
		return nil, err
	}
	if opening := bytes.TrimLeft(head, decode.ByteOrderMark+" \t\r\n"); bytes.HasPrefix(opening, []byte("{")) {
		if _, err := t.Discard(len(head) - len(opening)); err != nil {
			return nil, err
		}
		return readJSONEmbedding(t)
	}
	return readMercator(t, s.options)
}

// jsonID is a node id, which JSON may give as a string or an integer.
type jsonID string

func (id *jsonID) UnmarshalJSON(data []byte) error {
	if digits := strings.TrimPrefix(string(data), "-"); strings.Trim(digits, "0123456789") == "" {
		*id = jsonID(data)
		return nil
	}
	return json.Unmarshal(data, (*string)(id))
}

func readJSONEmbedding(r io.Reader) (*graph.Embedding, error) {
	var given struct {
		Radius      *float64 `json:"radius"`
		Temperature *float64 `json:"temperature"`
		Nodes       []struct {
			ID    jsonID   `json:"id"`
			R     *float64 `json:"r"`
			Theta *float64 `json:"theta"`
		} `json:"nodes"`
	}
	data, err := io.ReadAll(r)
	if err != nil {
		return nil, err
	}
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.DisallowUnknownFields()
	if err := decoder.Decode(&given); err != nil {
		if wrong, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
			return nil, fault.New(fault.Invalid, "invalid_embedding", "embedding.%s cannot be %.60s", wrong.Field, wrong.Value)
		}
		return nil, fault.New(fault.Malformed, "malformed_embedding", "the embedding is not JSON of the form {radius, temperature, nodes: [{id, r, theta}]}: %.200v", err)
	}
	if len(bytes.TrimSpace(data[decoder.InputOffset():])) > 0 {
		return nil, fault.New(fault.Malformed, "malformed_embedding", "text follows the embedding, from byte %d; give one JSON object", decoder.InputOffset())
	}
	if given.Radius == nil || given.Temperature == nil {
		return nil, fault.New(fault.Invalid, "invalid_embedding", "the embedding needs both radius and temperature")
	}
	e := &graph.Embedding{Radius: *given.Radius, Temperature: *given.Temperature, Nodes: make([]graph.Point, len(given.Nodes))}
	for i, p := range given.Nodes {
		if p.R == nil || p.Theta == nil {
			return nil, fault.At(fault.New(fault.Invalid, "invalid_embedding", "it needs both r and theta"), "embedding.nodes[%d] (node %.40q)", i, p.ID)
		}
		e.Nodes[i] = graph.Point{ID: string(p.ID), R: *p.R, Theta: *p.Theta}
	}
	return canonical(e)
}

func canonical(e *graph.Embedding) (*graph.Embedding, error) {
	if err := e.Canonicalize(); err != nil {
		return nil, err
	}
	return e, nil
}
