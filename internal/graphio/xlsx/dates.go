package xlsx

import (
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/linkcast/linkcast/internal/graphio/celltext"
)

// A date in a workbook is a number of days whose style has a date's format. Excelize streams a
// sheet either without styles, or as it would look, which may drop a year's century or an id's
// digits. So every format is replaced: those of dates by one that marks the number, and others by none.

const (
	dateMark   = "\uF8FE" // for private use, so no text ends in it
	dateFormat = `0.0000000000"` + dateMark + `"`
	noFormat   = -1 // the id of no format, which leaves a number as it is
)

var (
	// notDateCodes matches what may hold any letter in a format: quoted and escaped text, padding, and colours or locales.
	notDateCodes = regexp.MustCompile(`"[^"]*"|[\\_*].|\[[^\]]*\]|(?i:general)`)
	elapsedTime  = regexp.MustCompile(`(?i)\[(h+|m+|s+)\]`)
)

// isDateFormat knows the built-in formats by their ids in ECMA-376, part 1, 18.8.30.
func isDateFormat(id int, code string) bool {
	if code != "" {
		return !elapsedTime.MatchString(code) && strings.ContainsAny(notDateCodes.ReplaceAllString(code, ""), "ymdhsYMDHS")
	}
	within := func(first, last int) bool { return first <= id && id <= last }
	return within(14, 22) || within(27, 36) || id == 45 || id == 47 || within(50, 58) || within(71, 81)
}

func (b *workbook) markDates() error {
	properties, err := b.file.GetWorkbookProps()
	styles := b.file.Styles
	if err != nil || styles == nil || styles.CellXfs == nil {
		return err
	}
	b.date1904 = properties.Date1904 != nil && *properties.Date1904
	codes := map[int]string{}
	if styles.NumFmts != nil {
		for _, format := range styles.NumFmts.NumFmt {
			codes[format.NumFmtID] = format.FormatCode
		}
		styles.NumFmts = nil
	}
	given := styles.CellXfs.Xf
	marking, err := b.file.NewStyle(&excelize.Style{CustomNumFmt: new(dateFormat)})
	if err != nil {
		return err
	}
	marked := styles.CellXfs.Xf[marking].NumFmtID
	for i, style := range given {
		styles.CellXfs.Xf[i].NumFmtID = new(noFormat)
		if style.NumFmtID != nil && isDateFormat(*style.NumFmtID, codes[*style.NumFmtID]) {
			styles.CellXfs.Xf[i].NumFmtID = marked
		}
	}
	return nil
}

// appendCell writes a marked number as a date to the millisecond, which is all that Excel keeps. One below 1 is a time of day.
func (b *workbook) appendCell(cell []byte, value string) []byte {
	number, marked := strings.CutSuffix(value, dateMark)
	if !marked {
		return append(cell, value...)
	}
	days, err := strconv.ParseFloat(number, 64)
	if err != nil || math.Abs(days) > 3e6 { // past the year 9999
		return append(cell, number...)
	}
	epoch := time.Date(1899, time.December, 30, 0, 0, 0, 0, time.UTC)
	if b.date1904 {
		epoch = time.Date(1904, time.January, 1, 0, 0, 0, 0, time.UTC)
	} else if 1 <= days && days < 60 { // Excel counts a 29 February 1900
		days++
	}
	moment := time.UnixMilli(epoch.UnixMilli() + int64(math.Round(days*24*60*60*1000))).UTC()
	if 0 <= days && days < 1 {
		return moment.AppendFormat(cell, "15:04:05.999")
	}
	return celltext.AppendWallTime(cell, moment)
}
