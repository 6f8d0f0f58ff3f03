package celltext

import (
	"bytes"
	"fmt"
	"regexp"
)

// Attributes returns the keys and values of a Python dictionary, as NetworkX writes
// one after an edge. A call such as Timestamp('2026-03-17') stands for its argument.
func Attributes(text []byte) (keys, values [][]byte, ok bool) {
	if len(text) < 2 || text[0] != '{' || text[len(text)-1] != '}' {
		return nil, nil, false
	}
	for _, item := range splitOutside(text[1:len(text)-1], ",", `'"`) {
		item = bytes.TrimSpace(item)
		if len(item) == 0 {
			continue
		}
		key, rest, closed := cutQuoted(item)
		value, found := bytes.CutPrefix(rest, []byte(":"))
		if item[0] != '\'' && item[0] != '"' || !closed || !found {
			return nil, nil, false
		}
		keys, values = append(keys, key), append(values, pythonValue(bytes.TrimSpace(value)))
	}
	return keys, values, true
}

var (
	pythonDate = regexp.MustCompile(`^datetime\.date(?:time)?\((\d+), (\d+), (\d+)(?:, (\d+), (\d+)(?:, (\d+))?(?:, \d+)?)?\)$`)
	pythonCall = regexp.MustCompile(`^[\w.]+\(('[^']*'|[^,()]*)(?:, .*)?\)$`)
)

func pythonValue(value []byte) []byte {
	if bytes.HasSuffix(value, []byte(")")) {
		if m := pythonDate.FindSubmatch(value); m != nil && m[4] == nil {
			return fmt.Appendf(nil, "%s-%s-%s", m[1], m[2], m[3])
		} else if m != nil {
			return fmt.Appendf(nil, "%s-%s-%s %s:%02s:%02s", m[1], m[2], m[3], m[4], m[5], m[6])
		}
		if m := pythonCall.FindSubmatch(value); m != nil {
			value = m[1]
		}
	}
	if len(value) > 0 && (value[0] == '\'' || value[0] == '"') {
		if text, rest, ok := cutQuoted(value); ok && len(rest) == 0 {
			return text
		}
	}
	return value
}
