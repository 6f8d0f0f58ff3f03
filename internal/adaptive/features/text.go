package features

import "strconv"

// Text is a sentence that is being written. Its methods append to it, so a reused one costs no allocation.
type Text []byte

// Add adds some words as they are.
func (t Text) Add(words ...string) Text {
	for _, word := range words {
		t = append(t, word...)
	}
	return t
}

func (t Text) number(n int) Text { return strconv.AppendInt(t, int64(n), 10) }

// count adds a number with its noun, which is given in the singular.
func (t Text) count(n int, noun string) Text {
	t = append(append(t.number(n), ' '), noun...)
	if n != 1 {
		t = append(t, 's')
	}
	return t
}

// Percent adds a probability to two digits, and never as 0 or 100%.
func (t Text) Percent(p float64) Text {
	switch {
	case p < 1e-6:
		return t.Add("under 0.0001%")
	case p >= 0.995:
		return t.Add("over 99%")
	}
	return append(strconv.AppendFloat(t, 100*p, 'g', 2, 64), '%')
}
