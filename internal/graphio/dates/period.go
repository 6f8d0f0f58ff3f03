package dates

import (
	"bytes"
	"regexp"
	"time"

	"github.com/linkcast/linkcast/internal/graphio/celltext"
)

// periodForms are the ways of writing a quarter or a month that the scanner of dates does not read.
var periodForms = []struct {
	pattern    *regexp.Regexp
	resolution Resolution
}{
	{regexp.MustCompile(`(?i)^(?P<year>\d{4})[-/ _.]?[QTK](?P<part>[1-4])$`), Quarter},
	{regexp.MustCompile(`(?i)^[QT](?P<part>[1-4])[-/ _.]?(?P<year>(?:19|20)\d\d)$`), Quarter},
	{regexp.MustCompile(`(?i)^Q(?P<part>[1-4])(?:[-/ ]|\s?')(?P<year>\d\d)$`), Quarter},
	{regexp.MustCompile(`^(?P<part>[1-4])Q[- ]?(?P<year>\d{4}|\d\d)$`), Quarter},
	{regexp.MustCompile(`^(?P<year>(?:1[89]|20)\d\d)(?:-?[Mm]|[-/]|年|년 ?)(?P<part>\d\d?)[月월]?$`), Month},
	{regexp.MustCompile(`^(?P<part>\d\d?)[-/](?P<year>(?:1[89]|20)\d\d)$`), Month},
	{regexp.MustCompile(`^(?P<part>\pL{3,9})\.?(?:[-/]| ?')(?P<year>\d\d)$`), Month}, // a spreadsheet's Jan-84
}

// maxPeriodBytes is the length of the longest of those forms.
const maxPeriodBytes = 14

func parsePeriod(text []byte) (Date, bool) {
	if len(text) > maxPeriodBytes || !mayBePeriod(text) {
		return Date{}, false
	}
	for _, form := range periodForms {
		match := form.pattern.FindSubmatch(text)
		if match == nil {
			continue
		}
		year, _, _ := celltext.CutDigits(match[form.pattern.SubexpIndex("year")], 4)
		part := match[form.pattern.SubexpIndex("part")]
		month, digits, _ := celltext.CutDigits(part, 2)
		if digits == 0 {
			month = monthNumbers[celltext.Fold(string(part))]
		}
		if form.resolution == Quarter {
			month = 3*month - 2
		}
		return Date{parts: [3]int{fullYear(year), month, 1}, resolution: form.resolution}, month >= 1 && month <= 12
	}
	return Date{}, false
}

// mayBePeriod spares most ids the patterns: a period has a year of four digits in front, a Q or T beside a digit, or a mark before its year.
func mayBePeriod(text []byte) bool {
	if len(text) < 4 {
		return false
	}
	_, leading, _ := celltext.CutDigits(text, 4)
	quarter := text[1] == 'Q' || (text[0]|0x20 == 'q' || text[0]|0x20 == 't') && celltext.IsDigit(text[1])
	return leading == 4 || quarter || celltext.IsDigit(text[len(text)-1]) && bytes.ContainsAny(text, "-/'")
}

// isoWeek returns a day, from 1 for Monday, of a week of ISO 8601.
func isoWeek(year, week, day int) [3]int {
	fourth := time.Date(year, time.January, 4, 0, 0, 0, 0, time.UTC) // always in week 1
	t := fourth.AddDate(0, 0, 7*(week-1)+day-1-(int(fourth.Weekday())+6)%7)
	return [3]int{t.Year(), int(t.Month()), t.Day()}
}

// ParseClock reads a time of day without a date, as seconds since midnight.
func ParseClock(text []byte) (seconds float64, ok bool) {
	if len(text) < 4 || text[1] != ':' && text[2] != ':' {
		return 0, false
	}
	d, ok := scan(append([]byte("1970-01-01 "), text...))
	return float64(3600*d.hour+60*d.minute+d.second) + float64(d.nanos)/1e9, ok && d.HasClock
}
