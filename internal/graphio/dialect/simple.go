package dialect

import "strings"

// simpleSplitter cuts the lines that need none of a Splitter's rules, in one pass that also finds their end. Such a
// line is words of printable ASCII with one separator between them, and is neither a comment nor a rule.
type simpleSplitter [256]byteClass

type byteClass uint8

const (
	specialByte byteClass = iota
	openingByte           // may stand anywhere in a word
	innerByte             // may not open a line
	separatorByte
)

// simple returns a simpleSplitter that agrees with s.
func (s *Splitter) simple() *simpleSplitter {
	classes := new(simpleSplitter)
	if s.bareIsEmpty || len(s.Separator) != 1 {
		return classes
	}
	for b := byte('!'); b <= '~'; b++ {
		switch {
		case b == '"', s.Separator == Blanks && strings.IndexByte("#{:", b) >= 0: // see cutWord
		case strings.IndexByte("#%/`"+ruleStrokes, b) >= 0:
			classes[b] = innerByte
		default:
			classes[b] = openingByte
		}
	}
	classes[s.Separator[0]] = separatorByte
	if s.Separator == Blanks {
		classes['\t'] = separatorByte
	}
	return classes
}

// cut appends the fields of a text's first line, and returns its length with its end. That is 0 unless the line is simple.
func (classes *simpleSplitter) cut(fields [][]byte, text []byte) (_ [][]byte, advance int) {
	if len(text) == 0 || classes[text[0]] != openingByte {
		return fields, 0
	}
	start := 0
	for at, b := range text {
		class := classes[b]
		if class == openingByte || class == innerByte {
			continue
		}
		if at == start {
			break
		}
		fields, start = append(fields, text[start:at]), at+1
		switch {
		case b == '\n':
			return fields, at + 1
		case b == '\r' && start < len(text) && text[start] == '\n':
			return fields, at + 2
		case b == '\r' || class != separatorByte:
			return fields, 0
		}
	}
	return fields, 0
}
