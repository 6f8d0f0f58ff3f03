package graphio

import (
	"bytes"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"
)

// date is a date as written, before the order of its parts is known.
type date struct {
	parts                       [3]int // year, month and day, unless open
	open                        bool   // parts stand as written, as in 02/03/2026
	dotted                      bool   // as in 02.03.2026, which nobody writes month first
	hour, minute, second, nanos int
	hasClock, hasOffset         bool
	offset                      int    // seconds east of UTC
	zoneName                    string // an abbreviation that only the time zone can explain
}

// micros returns the date in Unix microseconds, or impossible.
func (d date) micros(order string, zone *time.Location) int64 {
	year, month, day := d.parts[0], d.parts[1], d.parts[2]
	if d.open && order == dayFirst {
		day, year = year, day
	} else if d.open && order == monthFirst {
		month, day, year = year, month, day
	}
	if d.open {
		year = fullYear(year)
	}
	if month < 1 || month > 12 || day < 1 || day > 31 || day > 28 && time.Date(year, time.Month(month), day, 0, 0, 0, 0, time.UTC).Day() != day {
		return impossible
	}
	if d.hasOffset {
		return time.Date(year, time.Month(month), day, d.hour, d.minute, d.second-d.offset, d.nanos, time.UTC).UnixMicro()
	}
	t := localTime(year, time.Month(month), day, d.hour, d.minute, d.second, d.nanos, zone)
	if d.zoneName != "" {
		if name, _ := t.Zone(); !strings.EqualFold(name, d.zoneName) {
			return impossible
		}
	}
	return t.UnixMicro()
}

// fullYear reads two digits as POSIX does.
func fullYear(year int) int {
	switch {
	case year < 69:
		return year + 2000
	case year < 100:
		return year + 1900
	}
	return year
}

// dateScanner gathers the numbers and words of a date.
type dateScanner struct {
	date
	numbers, digits [3]int
	count           int
	month           int  // if it was named
	week            bool // an ISO week date
	separator       byte // after the first number
}

// parseDate reads ISO 8601 and the usual local spellings of a date, with or without a time of day.
func parseDate(text []byte) (date, bool) {
	if len(text) < 6 || len(text) > 80 {
		return date{}, false
	}
	var s dateScanner
	for ok := true; len(text) > 0; {
		switch b := text[0]; {
		case isDigit(b):
			text, ok = s.number(text)
		case (b == '+' || b == '-') && s.hasClock && (s.count == 3 || s.month > 0):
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
			return date{}, false
		}
	}
	ok := s.arrange()
	return s.date, ok
}

// cutDigits reads up to most digits.
func cutDigits(text []byte, most int) (value, digits int, rest []byte) {
	for digits < min(most, len(text)) && isDigit(text[digits]) {
		value = value*10 + int(text[digits]-'0')
		digits++
	}
	return value, digits, text[digits:]
}

func (s *dateScanner) number(text []byte) (rest []byte, ok bool) {
	value, digits, rest := cutDigits(text, 9)
	complete := s.count == 3 || s.count == 2 && s.month > 0
	switch {
	case !s.hasClock && (complete || digits <= 2 && len(rest) > 0 && rest[0] == ':' && s.count > 0):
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
		*field, digits, text = cutDigits(text, 2)
		if fields++; fields > 1 && digits != 2 {
			return nil, false
		}
		if fields < 3 && len(text) > 1 && (text[0] == ':' || text[0] == '.' || text[0] == 'h') && isDigit(text[1]) {
			text = text[1:]
		} else if len(text) == 0 || !isDigit(text[0]) {
			break
		}
	}
	if fields == 3 && len(text) > 1 && (text[0] == '.' || text[0] == ',') && isDigit(text[1]) {
		s.nanos, digits, text = cutDigits(text[1:], 9)
		for ; digits < 9; digits++ {
			s.nanos *= 10
		}
		text = bytes.TrimLeft(text, "0123456789")
	}
	s.hasClock = true
	return text, s.minute < 60 && s.second <= 60 && (s.hour < 24 || s.hour == 24 && s.minute+s.second == 0)
}

// cutOffset reads +05, +0530 or +05:30, as seconds.
func cutOffset(text []byte) (offset int, rest []byte, ok bool) {
	if len(text) < 2 || text[0] != '+' && text[0] != '-' {
		return 0, nil, false
	}
	hours, digits, rest := cutDigits(text[1:], 2)
	minutes, _, rest := cutDigits(bytes.TrimPrefix(rest, []byte(":")), 2)
	if offset = hours*3600 + minutes*60; text[0] == '-' {
		offset = -offset
	}
	return offset, rest, digits > 0 && hours <= 14 && minutes < 60
}

func (s *dateScanner) word(text []byte) (rest []byte, ok bool) {
	if len(text) > 1 && text[0]|0x20 == 't' && isDigit(text[1]) {
		return text[1:], s.count > 0
	}
	if len(text) == 1 && text[0] == 'Z' {
		s.hasOffset = true
		return nil, s.hasClock
	}
	end := bytes.IndexFunc(text, func(r rune) bool { return !unicode.IsLetter(r) || r == utf8.RuneError })
	if end < 0 {
		end = len(text)
	}
	if len(text) >= 4 && text[1] == '.' && text[2]|0x20 == 'm' { // a.m.
		return text[3:], s.meaning(string(text[0]|0x20) + "m")
	}
	return text[end:], end > 0 && s.meaning(fold(string(text[:end])))
}

func (s *dateScanner) meaning(word string) bool {
	hours, isZone := zoneHours[word]
	switch {
	case word == "am" && s.hasClock, word == "pm" && s.hasClock:
		valid := s.hour <= 12
		if s.hour %= 12; word == "pm" {
			s.hour += 12
		}
		return valid
	case monthNumbers[word] > 0 && s.month == 0:
		s.month = monthNumbers[word]
	case word == "w" && s.count == 1:
		s.week = true
	case dateFillers[word] && (!s.hasClock || word == "uhr"):
		s.separator = max(s.separator, '-')
	case !s.hasClock:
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
	switch {
	case s.week && s.count >= 2:
		fourth := time.Date(n[0], time.January, 4, 0, 0, 0, 0, time.UTC) // always in week 1
		t := fourth.AddDate(0, 0, 7*(n[1]-1)+max(n[2], 1)-1-(int(fourth.Weekday())+6)%7)
		s.parts = [3]int{t.Year(), int(t.Month()), t.Day()}
		return yearLeads && n[1] >= 1 && n[1] <= 53 && n[2] <= 7
	case s.month > 0 && s.count == 1:
		s.parts = [3]int{n[0], s.month, 1}
		return yearLeads
	case s.month > 0 && s.count == 2 && yearLeads:
		s.parts = [3]int{n[0], s.month, n[1]}
	case s.month > 0 && s.count == 2:
		s.parts = [3]int{fullYear(n[1]), s.month, n[0]}
	case s.month > 0, s.separator == ' ', s.separator == ',', s.separator == '_':
		return false
	case s.count == 2:
		s.parts = [3]int{n[0], n[1], 1}
		return yearLeads && s.digits[1] == 2 && s.separator == '-' && n[1] >= 1 && n[1] <= 12 && !s.hasClock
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

// zoneHours has the abbreviations that mean one offset wherever they are used.
var zoneHours = map[string]int{
	"z": 0, "utc": 0, "ut": 0, "gmt": 0, "wet": 0, "west": 1, "cet": 1, "cest": 2, "mez": 1, "mesz": 2, "eet": 2, "eest": 3,
	"jst": 9, "kst": 9, "est": -5, "edt": -4, "mst": -7, "mdt": -6, "pst": -8, "pdt": -7,
}

var dateFillers = vocabularyOf(`mon tue tues wed thu thur thurs fri sat sun monday tuesday wednesday thursday friday saturday sunday
	st nd rd th of at de um uhr à 年 月 日 년 월 일`)

// monthNumbers has the months' names and abbreviations in English, German, French, Spanish, Italian, Portuguese and Dutch.
var monthNumbers = func() map[string]int {
	numbers := map[string]int{}
	for i, names := range []string{
		"jan january januar janv janvier ene enero gen gennaio janeiro januari",
		"feb february februar févr fév février febrero febbraio fev fevereiro februari",
		"mar march mär märz mrz mars marzo março mrt maart",
		"apr april avr avril abr abril aprile",
		"may mai mayo mag maggio maio mei",
		"jun june juni juin junio giu giugno junho",
		"jul july juli juil juillet julio lug luglio julho",
		"aug august août ago agosto augustus",
		"sep sept september septembre septiembre set settembre setembro",
		"oct october okt oktober octobre octubre ott ottobre out outubro",
		"nov november novembre noviembre novembro",
		"dec december dez dezember déc décembre dic diciembre dicembre dezembro",
	} {
		for name := range vocabularyOf(names) {
			numbers[name] = i + 1
		}
	}
	return numbers
}()
