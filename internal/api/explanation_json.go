package api

import (
	"bytes"
	"math"
	"strconv"
	"unicode/utf8"

	"github.com/go-json-experiment/json/jsontext"

	"github.com/linkcast/linkcast/internal/forecast"
)

// appendExplanation appends the JSON of a client.Explanation, as a test checks. Explanations
// are half of an adaptive batch's bytes, and by reflection they take several times as long.
func appendExplanation(out []byte, e *forecast.Explanation) []byte {
	out = appendNumber(append(out, `{"closed_form_probability":`...), e.ClosedFormProbability)
	out = append(out, `,"reasons":[`...)
	for i, r := range e.Reasons {
		if i > 0 {
			out = append(out, ',')
		}
		out = appendString(append(out, `{"factor":`...), r.Factor)
		out = appendString(append(out, `,"text":`...), r.Text)
		out = append(appendRounded(append(out, `,"log_odds":`...), r.LogOdds), '}')
	}
	return append(out, "]}"...)
}

// appendNumber takes a finite number.
func appendNumber(out []byte, x float64) []byte {
	if x != 0 && math.Abs(x) < 1e-6 {
		return strconv.AppendFloat(out, x, 'e', -1, 64)
	}
	return strconv.AppendFloat(out, x, 'f', -1, 64)
}

// appendRounded is a quicker appendNumber for one that is likely to have three decimals at most.
func appendRounded(out []byte, x float64) []byte {
	thousandths := int64(math.Abs(x)*1000 + 0.5)
	if float64(thousandths)/1000 != math.Abs(x) || math.Abs(x) > 1e9 {
		return appendNumber(out, x)
	}
	if x < 0 {
		out = append(out, '-')
	}
	out = strconv.AppendInt(out, thousandths/1000, 10)
	if rest := thousandths % 1000; rest > 0 {
		out = bytes.TrimRight(append(out, '.', byte('0'+rest/100), byte('0'+rest/10%10), byte('0'+rest%10)), "0")
	}
	return out
}

func appendString(out []byte, s string) []byte {
	if needsEscapes(s) || !utf8.ValidString(s) {
		out, _ = jsontext.AppendQuote(out, s) // it fails only on invalid UTF-8, which it replaces
		return out
	}
	return append(append(append(out, '"'), s...), '"')
}

var escaped = func() (table [256]uint8) {
	for c := range ' ' {
		table[c] = 1
	}
	table['"'], table['\\'] = 1, 1
	return table
}()

func needsEscapes(s string) bool {
	var found uint8
	for ; len(s) >= 4; s = s[4:] {
		found |= escaped[s[0]] | escaped[s[1]] | escaped[s[2]] | escaped[s[3]]
	}
	for i := range len(s) {
		found |= escaped[s[i]]
	}
	return found != 0
}
