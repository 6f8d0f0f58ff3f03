package decode

import (
	"bytes"
	"regexp"
	"strings"
)

// Format is a kind of file that is not delimited text, but can be read.
type Format string

// The formats. A workbook is a Zip until it is opened.
const (
	Zip     Format = "zip"
	Tar     Format = "tar"
	Parquet Format = "Parquet"
	JSON    Format = "JSON"
	XML     Format = "XML"
)

const tarMagicOffset = 257

var (
	jsonOpening = regexp.MustCompile(`^\s*(\{\s*["}]|\[\s*[\[{\]"]|[\[{]\s*$)`)
	xmlOpening  = regexp.MustCompile(`^\s*<(\?xml|!--|(!DOCTYPE\s+)?(graphml|gexf))`)
)

// FormatOf names the format that a file's first bytes announce, or is "" for any other.
// Text must have been transcoded.
func FormatOf(head []byte) Format {
	at := func(offset int, magic string) bool {
		return strings.HasPrefix(string(head[min(offset, len(head)):]), magic)
	}
	switch text := bytes.TrimPrefix(head, []byte(ByteOrderMark)); {
	case at(tarMagicOffset, "ustar\x00") || at(tarMagicOffset, "ustar  \x00"):
		return Tar
	case at(0, "PK\x03\x04") || at(0, "PK\x05\x06"):
		return Zip
	case at(0, "PAR1\x15"): // the byte opens a page's header, or the footer of a file with no page
		return Parquet
	case jsonOpening.Match(text):
		return JSON
	case xmlOpening.Match(text):
		return XML
	default:
		return ""
	}
}
