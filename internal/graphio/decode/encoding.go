package decode

import (
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/linkcast/linkcast/internal/graphio/option"
)

func markedEncoding(head []byte) (string, encoding.Encoding) {
	switch start := string(head[:min(len(head), 4)]); {
	case strings.HasPrefix(start, ByteOrderMark):
		return "utf-8", unicode.UTF8
	case start == "\xff\xfe\x00\x00", start == "\x00\x00\xfe\xff":
		return "utf-32", utf32.UTF32(utf32.LittleEndian, utf32.ExpectBOM)
	case strings.HasPrefix(start, "\xff\xfe"), strings.HasPrefix(start, "\xfe\xff"):
		return "utf-16", unicode.UTF16(unicode.LittleEndian, unicode.ExpectBOM)
	}
	return "", nil
}

// unmarkedUTF16 knows UTF-16 by the zero byte beside each ASCII character.
func unmarkedUTF16(head []byte) (string, encoding.Encoding) {
	var zeros [2]int
	for i, b := range head {
		if b == 0 {
			zeros[i%2]++
		}
	}
	switch enough := max(2, len(head)/8); {
	case zeros[1] >= enough && zeros[1] > 8*zeros[0]:
		return "utf-16le", unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case zeros[0] >= enough && zeros[0] > 8*zeros[1]:
		return "utf-16be", unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return "", nil
}

// codePages are names in common use that neither index of x/text has.
var codePages = map[string]string{
	"cp932": "shift_jis", "cp936": "gbk", "cp949": "euc-kr", "cp950": "big5", "cp874": "windows-874",
	"latin-1": "latin1", "utf16": "utf-16", "utf-8-sig": "utf-8", "macroman": "macintosh",
}

// namedEncoding returns the encoding that the options name, or nil if they name none.
func namedEncoding(o *option.Options) (encoding.Encoding, error) {
	name := strings.ToLower(o.Encoding)
	if name == "" {
		return nil, nil
	}
	if alias, ok := codePages[name]; ok {
		name = alias
	}
	named, _ := htmlindex.Get(name)
	if named == nil {
		named, _ = ianaindex.IANA.Encoding(name)
	}
	if named == nil || named == encoding.Replacement {
		return nil, o.Invalid("encoding", o.Encoding, "a name such as utf-8, utf-16le, windows-1250, windows-1251, shift_jis, gbk or euc-kr")
	}
	return named, nil
}
