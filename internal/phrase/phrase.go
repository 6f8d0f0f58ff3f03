// Package phrase has the wording that notes, errors and the command line share.
package phrase

import (
	"fmt"
	"strconv"
	"strings"
)

// List joins the first few items.
func List(items []string) string {
	const most = 12
	if len(items) > most {
		return fmt.Sprintf("%s and %d more", strings.Join(items[:most], ", "), len(items)-most)
	}
	return strings.Join(items, ", ")
}

// Count gives "1 line" or "2 lines".
func Count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

// Column names a column by its number from 1 and its heading, if it has one.
func Column(index int, name string) string {
	if name == "" {
		return strconv.Itoa(index + 1)
	}
	return fmt.Sprintf("%d %.40q", index+1, name)
}

// Have gives "1 line has" or "2 lines have".
func Have(n int, noun string) string {
	if n == 1 {
		return Count(n, noun) + " has"
	}
	return Count(n, noun) + " have"
}

// Grouped writes a count of 1234567 as 1,234,567.
func Grouped[N int | int64](n N) string {
	digits := strconv.FormatInt(int64(n), 10)
	for at := len(digits) - 3; at > 0; at -= 3 {
		digits = digits[:at] + "," + digits[at:]
	}
	return digits
}

// Sentences cuts a text of our own into its sentences, so that a terminal can show each on a line.
func Sentences(text string) []string {
	return strings.Split(strings.ReplaceAll(text, ". ", ".\n"), "\n")
}
