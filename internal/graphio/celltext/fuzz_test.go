package celltext

import (
	"bytes"
	"encoding/json"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"
	"unicode/utf8"
)

// FuzzList holds the reader of lists to encoding/json wherever that reads the text as strings.
func FuzzList(f *testing.F) {
	for _, text := range []string{`["a", "b,\"c\u00e9"]`, `['a' 'b']`, `c("a")`, `{1,2}`, `('a',)`, `[`} {
		f.Add([]byte(text))
	}
	f.Fuzz(func(t *testing.T, cell []byte) {
		items, _, ok := List(cell)
		var want []*string
		if !utf8.Valid(cell) || !bytes.HasPrefix(cell, []byte("[")) || !bytes.HasSuffix(cell, []byte("]")) || json.Unmarshal(cell, &want) != nil || slices.Contains(want, nil) {
			return
		}
		want = slices.DeleteFunc(want, func(item *string) bool { return IsEmpty([]byte(*item)) })
		if !ok || !slices.EqualFunc(items, want, func(got []byte, want *string) bool { return string(got) == strings.TrimSpace(*want) }) {
			t.Errorf("%q read as %q, %v", cell, items, ok)
		}
	})
}

func FuzzAddresses(f *testing.F) {
	for _, text := range []string{`"Ash, Ann" <a@x>, b@x`, `'a@x'; Birch, Bo [mailto:b@x]`, `a@x.example (Ann)`, `<@`} {
		f.Add([]byte(text))
	}
	f.Fuzz(func(t *testing.T, cell []byte) {
		addresses, _ := Addresses(cell)
		for _, address := range addresses {
			if len(address) == 0 || !bytes.Contains(cell, address) {
				t.Errorf("%q gave %q, which it does not hold", cell, address)
			}
		}
	})
}

func FuzzAttributes(f *testing.F) {
	for _, text := range []string{`{'w': 1.5, "t": Timestamp('2024-01-02', tz='UTC'), 'l': [1, {2: 3}]}`, `{'d': datetime.datetime(2024, 1, 2, 3, 4)}`, `{}`, `{'`} {
		f.Add([]byte(text))
	}
	f.Fuzz(func(t *testing.T, text []byte) {
		if keys, values, ok := Attributes(text); len(keys) != len(values) || !ok && keys != nil {
			t.Errorf("%q gave %q and %q", text, keys, values)
		}
	})
}

// FuzzAmount holds the reader of weights to strconv wherever that reads the text as a plain decimal.
func FuzzAmount(f *testing.F) {
	for _, text := range []string{"1.5", "-0", "$1,234.50", "1.234,5 €", "1e-3", "TRUE"} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if x, ok := Amount([]byte(text), DecimalComma); ok && (math.IsNaN(x) || math.IsInf(x, 0)) {
			t.Errorf("%q read as %v", text, x)
		}
		x, ok := Amount([]byte(text), DecimalPoint)
		if want, err := strconv.ParseFloat(text, 64); err == nil && strings.Trim(text, "0123456789.e+-") == "" && (!ok || x != want) {
			t.Errorf("%q read as %v, %v", text, x, ok)
		}
	})
}

func FuzzEscape(f *testing.F) {
	for _, id := range []string{" a", "a\n\"b\\", "e\u0301", "\U0001F600"} {
		f.Add(id)
	}
	f.Fuzz(func(t *testing.T, id string) {
		if got, ok := Unescape(Tidy(Escape(id))); utf8.ValidString(id) && (!ok || got != id) {
			t.Errorf("%q came back as %q", id, got)
		}
	})
}
