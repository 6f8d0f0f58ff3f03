package dates

import (
	"math"
	"slices"
	"strings"
	"time"

	"github.com/linkcast/linkcast/internal/graphio/celltext"
	"github.com/linkcast/linkcast/internal/graphio/vocab"
)

// openWords stand where a link has not ended, or where its start is not known.
var openWords = vocab.Of("inf infinity present now current today ongoing open active never nat heute offen laufend actuel presente actual")

// firstOpenYear and later years are what databases write for "never", as in 9999-12-31 and 2099-12-31.
const firstOpenYear = 2099

// IsOpen reports whether a cell in a column of bounds holds no time.
func IsOpen(cell []byte) bool {
	if len(cell) > 0 && celltext.IsDigit(cell[0]) {
		d, ok := Parse(cell)
		return ok && (max(d.parts[0], d.parts[2]) >= firstOpenYear || !d.open && d.parts[0] <= 1)
	}
	return celltext.IsEmpty(cell) || celltext.IsMissing(string(cell)) || openWords[strings.ToLower(strings.TrimLeft(string(cell), "+-"))]
}

// IsOpenEnd is IsOpen, and knows also the numbers that stand for "never" beside a start.
func IsOpenEnd(start, end []byte) bool {
	to, isNumber := celltext.Number(end)
	if !isNumber {
		return IsOpen(end)
	}
	from, isNumber := celltext.Number(start)
	switch {
	case !isNumber:
		return to == 0 && !IsOpen(start)
	case to <= 0 && to >= -1:
		return from > to
	case IsYear(from):
		return to == 9999
	case from < firstEpoch && IsEpoch(from):
		return to >= firstOpenYear*1e4
	}
	return IsEpoch(from) && (to == math.MaxInt32 || to >= firstOpenSecond*math.Pow(1000, math.Floor(math.Log10(from/plausibleFrom)/3)))
}

// firstOpenSecond is the start of firstOpenYear as a Unix time.
const firstOpenSecond = 4070908800

// MayPrecede reports whether one cell's time is not after another's, in some order of day and month.
func MayPrecede(first, second []byte) bool {
	for _, parse := range []func([]byte) (float64, bool){celltext.Number, ParseClock} {
		x, firstOK := parse(first)
		if y, ok := parse(second); ok && firstOK {
			return x <= y
		}
	}
	a, firstOK := Parse(first)
	b, ok := Parse(second)
	return ok && firstOK && slices.ContainsFunc([]string{dayFirst, monthFirst}, func(order string) bool {
		return a.micros(order, time.UTC) != impossible && a.micros(order, time.UTC) <= b.micros(order, time.UTC)
	})
}
