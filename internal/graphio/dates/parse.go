package dates

import (
	"bytes"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/linkcast/linkcast/internal/graphio/celltext"
)

// dateScanner gathers the numbers and words of a date.
type dateScanner struct {
	Date
	numbers, digits [3]int
	count           int
	month           int  // if it was named
	week            bool // an ISO week date
	separator       byte // after the first number
}

// Parse reads ISO 8601 and the usual local spellings of a date, with or without a time of day,
// and of a week, a month or a quarter.
func Parse(text []byte) (Date, bool) {
	if d, ok := scan(text); ok {
		return d, true
	}
	return parsePeriod(text)
}

func scan(text []byte) (Date, bool) {
	if len(text) < 6 || len(text) > 80 {
		return Date{}, false
	}
	var s dateScanner
	for ok := true; len(text) > 0; {
		switch b := text[0]; {
		case celltext.IsDigit(b):
			text, ok = s.number(text)
		case (b == '+' || b == '-') && s.HasClock && (s.count == 3 || s.month > 0):
			s.offset, text, ok = cutOffset(text)
			s.hasOffset, s.zoneName = true, ""
		case b == '(' && s.hasOffset && text[len(text)-1] == ')', b == '[' && s.hasOffset && text[len(text)-1] == ']':
			text = nil // the zone again, by name
		case strings.IndexByte(" \t,./-:_[]", b) >= 0:
			if s.count == 1 && s.separator == 0 {
				s.separator = b
			}
			text = text[1:]
		default:
			text, ok = s.word(text)
		}
		if !ok {
			return Date{}, false
		}
	}
	ok := s.arrange()
	return s.Date, ok
}

func (s *dateScanner) number(text []byte) (rest []byte, ok bool) {
	value, digits, rest := celltext.CutDigits(text, 9)
	complete := s.count == 3 || s.count == 2 && s.month > 0
	switch {
	case !s.HasClock && (complete || digits <= 2 && len(rest) > 0 && rest[0] == ':' && s.count > 0):
		return s.clock(text)
	case digits == 8 && s.count == 0 && len(rest) > 0 && (rest[0] == 'T' || rest[0] == ' ' || rest[0] == '_'):
		s.numbers, s.digits, s.count, s.separator = [3]int{value / 10000, value / 100 % 100, value % 100}, [3]int{4, 2, 2}, 3, '-'
		return rest, true
	case complete || digits > 4 || digits == 3:
		return nil, false
	}
	s.numbers[s.count], s.digits[s.count] = value, digits
	s.count++
	return rest, true
}

// clock reads 9:30, 09:30:15.25, 09.30.15 or 093015.
func (s *dateScanner) clock(text []byte) (rest []byte, ok bool) {
	var digits, fields int
	for _, field := range []*int{&s.hour, &s.minute, &s.second} {
		*field, digits, text = celltext.CutDigits(text, 2)
		fields++
		if fields > 1 && digits != 2 {
			return nil, false
		}
		if fields < 3 && len(text) > 1 && (text[0] == ':' || text[0] == '.' || text[0] == 'h') && celltext.IsDigit(text[1]) {
			text = text[1:]
		} else if len(text) == 0 || !celltext.IsDigit(text[0]) {
			break
		}
	}
	if fields == 3 && len(text) > 1 && (text[0] == '.' || text[0] == ',') && celltext.IsDigit(text[1]) {
		s.nanos, digits, text = celltext.CutDigits(text[1:], 9)
		for ; digits < 9; digits++ {
			s.nanos *= 10
		}
		text = bytes.TrimLeft(text, "0123456789")
	}
	s.HasClock = true
	return text, s.minute < 60 && s.second <= 60 && (s.hour < 24 || s.hour == 24 && s.minute+s.second == 0)
}

// cutOffset reads +05, +0530 or +05:30, as seconds.
func cutOffset(text []byte) (offset int, rest []byte, ok bool) {
	if len(text) < 2 || text[0] != '+' && text[0] != '-' {
		return 0, nil, false
	}
	hours, digits, rest := celltext.CutDigits(text[1:], 2)
	minutes, _, rest := celltext.CutDigits(bytes.TrimPrefix(rest, []byte(":")), 2)
	offset = hours*3600 + minutes*60
	if text[0] == '-' {
		offset = -offset
	}
	return offset, rest, digits > 0 && hours <= 14 && minutes < 60
}

func (s *dateScanner) word(text []byte) (rest []byte, ok bool) {
	if len(text) > 1 && text[0]|0x20 == 't' && celltext.IsDigit(text[1]) {
		return text[1:], s.count > 0
	}
	if len(text) == 1 && text[0] == 'Z' {
		s.hasOffset = true
		return nil, s.HasClock
	}
	end := bytes.IndexFunc(text, func(r rune) bool { return !unicode.IsLetter(r) || r == utf8.RuneError })
	if end < 0 {
		end = len(text)
	}
	if len(text) >= 4 && text[1] == '.' && text[2]|0x20 == 'm' { // a.m.
		return text[3:], s.meaning(string(text[0]|0x20) + "m")
	}
	return text[end:], end > 0 && s.meaning(celltext.Fold(string(text[:end])))
}

func (s *dateScanner) meaning(word string) bool {
	hours, isZone := zoneHours[word]
	switch {
	case word == "am" && s.HasClock, word == "pm" && s.HasClock:
		valid := s.hour <= 12
		s.hour %= 12
		if word == "pm" {
			s.hour += 12
		}
		return valid
	case monthNumbers[word] > 0 && s.month == 0:
		s.month = monthNumbers[word]
	case word == "w" && s.count == 1:
		s.week = true
	case dateFillers[word] && (!s.HasClock || word == "uhr"):
		s.separator = max(s.separator, '-')
	case !s.HasClock:
		return false
	case s.hasOffset:
		return len(word) >= 3 && len(word) <= 5
	case isZone:
		s.offset, s.hasOffset = hours*3600, true
	default:
		s.zoneName = word
		return len(word) >= 3 && len(word) <= 5
	}
	return true
}

// arrange puts the numbers in their places, and reports whether they make a date.
func (s *dateScanner) arrange() bool {
	n, yearLeads := s.numbers, s.digits[0] == 4
	s.resolution = Day
	switch {
	case s.week && s.count >= 2:
		s.parts = isoWeek(n[0], n[1], max(n[2], 1))
		if s.count == 2 {
			s.resolution = Week
		}
		return yearLeads && n[1] >= 1 && n[1] <= 53 && n[2] <= 7
	case s.month > 0 && s.count == 1:
		s.parts, s.resolution = [3]int{n[0], s.month, 1}, Month
		return yearLeads
	case s.month > 0 && s.count == 2 && yearLeads:
		s.parts = [3]int{n[0], s.month, n[1]}
	case s.month > 0 && s.count == 2:
		s.parts = [3]int{fullYear(n[1]), s.month, n[0]}
	case s.month > 0, s.separator == ' ', s.separator == ',', s.separator == '_':
		return false
	case s.count == 2:
		s.parts, s.resolution = [3]int{n[0], n[1], 1}, Month
		return yearLeads && s.digits[1] == 2 && s.separator == '-' && n[1] >= 1 && n[1] <= 12 && !s.HasClock
	case s.count == 3 && yearLeads:
		s.parts = n
		return s.digits[1] <= 2 && s.digits[2] <= 2
	case s.count == 3:
		s.parts, s.open, s.dotted = n, true, s.separator == '.'
		return s.digits[1] <= 2 && s.digits[2] >= 2 && s.separator != ':' && (!s.dotted || s.digits[2] == 4 || s.digits[0]+s.digits[1] == 4)
	default:
		return false
	}
	return true
}
