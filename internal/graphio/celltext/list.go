package celltext

import (
	"bytes"
	"encoding/json"
	"slices"
	"strings"
)

// listBrackets are the ways in which Python, JSON, Postgres and R write a list.
var listBrackets = [][2]string{{"[", "]"}, {"{", "}"}, {"c(", ")"}, {"frozenset({", "})"}, {"('", ")"}}

// List returns the items of a cell that is a list in brackets, and whether each was in quotes.
// NumPy's arrays, which have only blanks between their quoted items, count too.
func List(cell []byte) (items [][]byte, quoted, ok bool) {
	rest, ok := cutBrackets(cell)
	if !ok {
		return nil, false, false
	}
	quoted = true
	for rest = bytes.TrimSpace(rest); len(rest) > 0; rest = bytes.TrimSpace(rest) {
		var item []byte
		if rest[0] == '\'' || rest[0] == '"' {
			item, rest, ok = cutQuoted(rest)
			rest = bytes.TrimPrefix(bytes.TrimSpace(rest), []byte(","))
		} else {
			item, rest, _ = bytes.Cut(rest, []byte(","))
			quoted, ok = false, !bytes.ContainsAny(item, "[]{}")
		}
		if !ok {
			return nil, false, false
		}
		if !IsEmpty(item) {
			items = append(items, bytes.TrimSpace(item))
		}
	}
	return items, quoted, true
}

func cutBrackets(cell []byte) (inside []byte, ok bool) {
	if len(cell) == 0 || strings.IndexByte("]})", cell[len(cell)-1]) < 0 {
		return nil, false
	}
	for _, pair := range listBrackets {
		opening := strings.TrimSuffix(pair[0], "'") // a tuple counts only if its first item is quoted
		if len(cell) >= len(pair[0])+len(pair[1]) && bytes.HasPrefix(cell, []byte(pair[0])) && bytes.HasSuffix(cell, []byte(pair[1])) {
			return cell[len(opening) : len(cell)-len(pair[1])], true
		}
	}
	return nil, false
}

// cutQuoted reads the string that text opens with, in the quotes and escapes of Python or JSON.
func cutQuoted(text []byte) (value, rest []byte, ok bool) {
	for i := 1; i < len(text); i++ {
		switch text[i] {
		case '\\':
			i++
		case text[0]:
			return unescapeString(text[1:i]), text[i+1:], true
		}
	}
	return nil, nil, false
}

func unescapeString(text []byte) []byte {
	if bytes.IndexByte(text, '\\') < 0 {
		return text
	}
	var decoded string
	if json.Unmarshal(slices.Concat([]byte(`"`), text, []byte(`"`)), &decoded) == nil {
		return []byte(decoded)
	}
	return []byte(strings.NewReplacer(`\'`, `'`, `\"`, `"`, `\\`, `\`).Replace(string(text)))
}

// splitOutside cuts text at each of the separators that stands outside quotes and brackets.
func splitOutside(text []byte, separators, quotes string) (pieces [][]byte) {
	depth, from := 0, 0
	for i := 0; i < len(text); i++ {
		switch b := text[i]; {
		case strings.IndexByte(quotes, b) >= 0:
			_, rest, closed := cutQuoted(text[i:])
			if !closed {
				return append(pieces, text[from:])
			}
			i = len(text) - len(rest) - 1
		case strings.IndexByte("([{<", b) >= 0:
			depth++
		case strings.IndexByte(")]}>", b) >= 0:
			depth = max(0, depth-1)
		case depth == 0 && strings.IndexByte(separators, b) >= 0:
			pieces, from = append(pieces, text[from:i]), i+1
		}
	}
	return append(pieces, text[from:])
}
