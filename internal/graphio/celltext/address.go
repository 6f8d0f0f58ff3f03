package celltext

import (
	"bytes"
	"regexp"
	"slices"
)

// Addresses returns the recipients of a mail's To or Cc, or the address of "Name <address>".
// It reports false for a cell that is one bare address, or that is not made of addresses.
// Unlike net/mail it takes what mail programs export: semicolons, unquoted commas in
// names, and names without an address among the others.
func Addresses(cell []byte) (addresses [][]byte, ok bool) {
	if bytes.IndexByte(cell, '@') < 0 || !bytes.ContainsAny(cell, "<,; \t\n") {
		return nil, false
	}
	for _, group := range splitOutside(cell, ";", `"`) {
		var unclaimed [][]byte // pieces without an address, which may be the surname in "Ash, Ann <ann@x>"
		found := 0
		for _, piece := range splitOutside(group, ",", `"`) {
			piece = bytes.TrimSpace(piece)
			own, named := addressesOf(piece)
			switch {
			case named:
				unclaimed = nil
			case len(own) == 0 && bytes.ContainsAny(piece, "@="):
				return nil, false
			case len(own) == 0 && len(piece) > 0:
				unclaimed = append(unclaimed, piece)
			}
			addresses, found = append(addresses, own...), found+len(own)
		}
		switch {
		case len(unclaimed) == 0:
		case found == 0:
			addresses = append(addresses, bytes.TrimSpace(group))
		case found == 1:
			return nil, false // as in "ann@x, Sales"
		default:
			addresses = append(addresses, unclaimed...)
		}
	}
	return addresses, true
}

var (
	namedAddress     = regexp.MustCompile(`(?s)^.*(?:<\s*(?:mailto:)?([^<>\s]+@[^<>\s]+)\s*>|\[mailto:([^\]\s]+@[^\]\s]+)\])'?$`)
	commentedAddress = regexp.MustCompile(`^(\S+@\S+\.\w+) \(.*\)$`)
)

// addressesOf returns the address that a piece names, or the bare addresses that it is made of.
func addressesOf(piece []byte) (addresses [][]byte, named bool) {
	if bytes.ContainsAny(piece, "<[(") {
		if m := namedAddress.FindSubmatch(piece); m != nil {
			return [][]byte{slices.Concat(m[1], m[2])}, true
		}
		if m := commentedAddress.FindSubmatch(piece); m != nil {
			return [][]byte{m[1]}, false
		}
	}
	for word := range bytes.FieldsSeq(piece) {
		word = bytes.Trim(word, `'"`)
		if bytes.Count(word, []byte("@")) != 1 || word[len(word)-1] == '@' {
			return nil, false
		}
		addresses = append(addresses, word)
	}
	return addresses, false
}
