package api

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/go-json-experiment/json/jsontext"
	"golang.org/x/text/encoding/unicode"

	"github.com/linkcast/linkcast/internal/fault"
)

// decoder reads a JSON body token by token, so that limits apply as it arrives
// and no tree of it is built. It is strict: unknown, repeated and missing
// fields, invalid UTF-8 and trailing data are refused, with the field named.
type decoder struct {
	tokens *jsontext.Decoder
	text   []byte             // holds the last string that had escapes
	onNull func(field string) // if set, told of each field that is null
}

// field is a member of an object. A null counts as absent.
type field struct {
	name     string
	required bool
	read     func() error
}

const required, optional = true, false

// decodeJSON reads a body that is one value.
func decodeJSON(body *bufio.Reader, read func(*decoder) error) error {
	d := &decoder{tokens: jsontext.NewDecoder(withoutByteOrderMark(body))}
	if err := read(d); err != nil {
		return err
	}
	end := d.tokens.InputOffset()
	if _, err := d.tokens.ReadToken(); !errors.Is(err, io.EOF) {
		return fault.New(fault.Malformed, "invalid_json", "the body goes on after the JSON value that ends at byte %d; send one value a request", end)
	}
	return nil
}

// withoutByteOrderMark undoes what Windows tools do to a text file.
func withoutByteOrderMark(body *bufio.Reader) io.Reader {
	const utf8Mark = "\uFEFF"
	if startsWith(body, "\xff\xfe", "\xfe\xff") {
		return unicode.UTF16(unicode.LittleEndian, unicode.ExpectBOM).NewDecoder().Reader(body)
	}
	if startsWith(body, utf8Mark) {
		_, _ = body.Discard(len(utf8Mark))
	}
	return body
}

// place names the value that was read last, as in embedding.nodes[3].theta.
func (d *decoder) place() string { return placeOf(d.tokens.StackPointer()) }

func placeOf(pointer jsontext.Pointer) string {
	var place strings.Builder
	for token := range pointer.Tokens() {
		if _, err := strconv.Atoi(token); err == nil {
			place.WriteString("[" + token + "]")
		} else {
			place.WriteString("." + token[:min(len(token), 40)])
		}
	}
	return cmp.Or(strings.TrimPrefix(place.String(), "."), "the body")
}

// malformed explains an error of the tokenizer. Those of the connection pass through.
func (d *decoder) malformed(err error) error {
	if errors.Is(err, io.EOF) {
		return fault.New(fault.Malformed, "invalid_json", "the body is empty; send a JSON object")
	}
	if syntax, ok := errors.AsType[*jsontext.SyntacticError](err); ok {
		return fault.New(fault.Malformed, "invalid_json", "%.200s is not valid JSON at byte %d: %.200v", placeOf(syntax.JSONPointer), syntax.ByteOffset, syntax.Err)
	}
	return err
}

func (d *decoder) invalid(format string, args ...any) error {
	return fault.At(fault.New(fault.Invalid, "invalid_field", format, args...), "%s", d.place())
}

// mismatch refuses the next value, which is not of the kind wanted.
func (d *decoder) mismatch(wanted string) error {
	token, err := d.tokens.ReadToken()
	if err != nil {
		return d.malformed(err)
	}
	switch token.Kind() {
	case '{':
		return d.invalid("expected %s, not an object", wanted)
	case '[':
		return d.invalid("expected %s, not a list", wanted)
	case '"':
		return d.invalid("expected %s, not the string %.40q", wanted, token.String())
	default:
		return d.invalid("expected %s, not %.40s", wanted, token.String())
	}
}

// skip passes over one token, such as a bracket.
func (d *decoder) skip() error {
	if _, err := d.tokens.ReadToken(); err != nil {
		return d.malformed(err)
	}
	return nil
}

func (d *decoder) open(bracket jsontext.Kind, wanted string) error {
	if d.tokens.PeekKind() != bracket {
		return d.mismatch(wanted)
	}
	return d.skip()
}

// object reads an object that has only the given fields, of which there are at most 64.
func (d *decoder) object(fields []field) error {
	if err := d.open('{', "an object"); err != nil {
		return err
	}
	var given uint64
	for d.tokens.PeekKind() != '}' {
		i, err := d.member(fields)
		if err != nil {
			return err
		}
		if d.tokens.PeekKind() == 'n' {
			err = d.skipNull(fields[i].name)
		} else {
			given |= 1 << i
			err = fields[i].read()
		}
		if err != nil {
			return err
		}
	}
	if err := d.skip(); err != nil {
		return err
	}
	for i, f := range fields {
		if f.required && given&(1<<i) == 0 {
			return fault.New(fault.Invalid, "missing_field", "%s is missing or null; it is required", placeOf(d.tokens.StackPointer().AppendToken(f.name)))
		}
	}
	return nil
}

func (d *decoder) skipNull(field string) error {
	if d.onNull != nil {
		d.onNull(field)
	}
	return d.skip()
}

// member reads a field's name and returns its index.
func (d *decoder) member(fields []field) (int, error) {
	name, err := d.string()
	if err != nil {
		return 0, err
	}
	if i := slices.IndexFunc(fields, func(f field) bool { return f.name == string(name) }); i >= 0 {
		return i, nil
	}
	names := make([]string, len(fields))
	for i, f := range fields {
		names[i] = f.name
	}
	return 0, fault.New(fault.Invalid, "unknown_field", "%q is not a known field; use %s", d.place(), strings.Join(names, ", "))
}

// list calls item for each element of a list.
func (d *decoder) list(item func() error) error {
	if err := d.open('[', "a list"); err != nil {
		return err
	}
	for d.tokens.PeekKind() != ']' {
		if err := item(); err != nil {
			return err
		}
	}
	return d.skip()
}

// raw returns the text of the next value, which is valid until the next read.
func (d *decoder) raw(kind jsontext.Kind, wanted string) ([]byte, error) {
	if d.tokens.PeekKind() != kind {
		return nil, d.mismatch(wanted)
	}
	value, err := d.tokens.ReadValue()
	if err != nil {
		return nil, d.malformed(err)
	}
	return value, nil
}

// string returns bytes that are valid until the next read.
func (d *decoder) string() ([]byte, error) {
	quoted, err := d.raw('"', "a string")
	if err != nil {
		return nil, err
	}
	if bytes.IndexByte(quoted, '\\') < 0 {
		return quoted[1 : len(quoted)-1], nil
	}
	d.text, err = jsontext.AppendUnquote(d.text[:0], quoted)
	return d.text, err
}
