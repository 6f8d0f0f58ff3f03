package forecast

import (
	"fmt"
	"strings"
)

// Warning is something about a step that its sender should know.
type Warning struct {
	Code    string // for programs; never renamed
	Message string // for people; it names no route or flag
}

// The codes of warnings.
const (
	WarnUnusedCoordinates = "unused_coordinates"
	WarnNoGeometry        = "no_geometry"
	WarnSampled           = "sampled"
	WarnSurprising        = "surprising_snapshot"
	WarnRepeated          = "repeated_snapshot"
	WarnTwoSpellings      = "two_spellings"
)

// openings are the words with which each code's message begins.
var openings = map[string]string{
	WarnUnusedCoordinates: "the embedding has coordinates for",
	WarnNoGeometry:        "the graph shows no geometry,",
	WarnSampled:           "the state of all pairs does not fit in memory,",
	WarnSurprising:        "this snapshot is surprising:",
	WarnRepeated:          "this snapshot is the same as the one before,",
	WarnTwoSpellings:      "an id is spelled in two ways:",
}

// newWarning formats what follows the code's opening words.
func newWarning(code, format string, args ...any) Warning {
	return Warning{Code: code, Message: openings[code] + " " + fmt.Sprintf(format, args...)}
}

// ParseWarning reads a warning that was stored as plain text, as the first
// release did. It leaves out the remedy that ended a surprise's text.
func ParseWarning(text string) Warning {
	for code, opening := range openings {
		if !strings.HasPrefix(text, opening) {
			continue
		}
		if code == WarnSurprising {
			text, _, _ = strings.Cut(text, ". If it is incomplete")
		}
		return Warning{Code: code, Message: text}
	}
	return Warning{Message: text}
}
