package api

import (
	"bytes"
	"cmp"
	"strconv"
	"time"

	"github.com/linkcast/linkcast/internal/fault"
	"github.com/linkcast/linkcast/internal/graph"
)

// id reads a node id, which is a string or the digits of an integer, as string does.
func (d *decoder) id() ([]byte, error) {
	const wanted = "a node id, which is a string or an integer"
	if d.tokens.PeekKind() == '"' {
		return d.string()
	}
	digits, err := d.raw('0', wanted)
	if err == nil && bytes.ContainsAny(digits, ".eE") {
		err = d.invalid("expected %s, not %.40s; put it in quotes, or write it without a fraction", wanted, digits)
	}
	return digits, err
}

// ends opens a list and reads two node ids, giving each to take as it is read.
func (d *decoder) ends(take func(end int, id []byte) error) error {
	const wanted = `two node ids, as in ["a", "b"]`
	if err := d.open('[', wanted); err != nil {
		return err
	}
	for end := range 2 {
		if d.tokens.PeekKind() == ']' {
			return cmp.Or(d.skip(), d.invalid("expected %s, but found %d", wanted, end))
		}
		id, err := d.id()
		if err != nil {
			return err
		}
		if err := take(end, id); err != nil {
			return fault.At(err, "%s", d.place())
		}
	}
	return nil
}

// closeList reads the end of a list, or says that it was wanted.
func (d *decoder) closeList(wanted string) error {
	if d.tokens.PeekKind() != ']' {
		return d.mismatch(wanted)
	}
	return d.skip()
}

// The methods below return what reads a field into a variable.

func (d *decoder) number(to *float64) func() error {
	return func() error {
		text, err := d.raw('0', "a number")
		if err != nil {
			return err
		}
		*to, err = strconv.ParseFloat(string(text), 64)
		if err != nil {
			return d.invalid("%.40s overflows; use a number of ordinary size", text)
		}
		return nil
	}
}

func (d *decoder) integer(to *int, name string, least, most int) func() error {
	return func() error {
		text, err := d.raw('0', "a whole number")
		if err != nil {
			return err
		}
		if bytes.ContainsAny(text, ".eE") {
			return d.invalid("expected a whole number, not %.40s", text)
		}
		*to, err = parseInteger(name, string(text), least, most)
		return err
	}
}

func (d *decoder) boolean(to *bool) func() error {
	return func() error {
		kind := d.tokens.PeekKind()
		if kind != 't' && kind != 'f' {
			return d.mismatch("true or false")
		}
		*to = kind == 't'
		return d.skip()
	}
}

func (d *decoder) words(to *string) func() error {
	return func() error {
		text, err := d.string()
		*to = string(text)
		return err
	}
}

func (d *decoder) time(to *time.Time, name string) func() error {
	return func() error {
		text, err := d.string()
		if err == nil {
			*to, err = parseTime(name, string(text))
		}
		return err
	}
}

// pairs reads a list of at most limit pairs of node ids.
func (d *decoder) pairs(to *[][2]string, limit int) func() error {
	var pair [2]string
	take := func(end int, id []byte) error {
		pair[end] = string(id)
		if len(id) > graph.MaxIDBytes {
			return graph.CheckID(pair[end])
		}
		return nil
	}
	return func() error {
		return d.list(func() error {
			if len(*to) == limit {
				return fault.New(fault.TooLarge, "too_many_pairs", "pairs has more than %d entries, which is the limit here; send fewer", limit)
			}
			if err := d.ends(take); err != nil {
				return err
			}
			*to = append(*to, pair)
			return d.closeList("the end of the pair")
		})
	}
}

// chosen adapts a reader of fields to a pointer that stays nil while the field is absent.
func chosen[T any](to **T, reader func(*T) func() error) func() error {
	return func() error {
		*to = new(T)
		return reader(*to)()
	}
}
