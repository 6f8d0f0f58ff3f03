package graphio

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/linkcast/linkcast/internal/fault"
	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/graphio/celltext"
	"github.com/linkcast/linkcast/internal/graphio/decode"
)

// settleIDs decodes and tidies the file's ids, and renumbers its links by the
// log's table. It returns the encoding, which the ids decide if none was declared.
func (f *file) settleIDs(declared string, links []link) (encoding string, err error) {
	encoding, err = decodeIDs(&f.ids, declared, f.options)
	if err != nil {
		return "", err
	}
	if declared == "" && encoding != "utf-8" {
		i := slices.IndexFunc(f.ids.ids, func(id string) bool { return !celltext.IsASCII(id) })
		f.Note("the text is not UTF-8 and was read as %s, as in %.40q; if that is wrong, give %s", encoding, f.ids.ids[i], f.options.Name("encoding"))
	}
	if err := f.settleFloats(links); err != nil {
		return "", err
	}
	if err := f.checkIDs(); err != nil {
		return "", err
	}
	numbers, first := make([]int32, len(f.ids.ids)), f.log.index == nil
	f.log.nodes = slices.Grow(f.log.nodes, len(numbers))
	for i, id := range f.ids.ids {
		if plain, escaped := celltext.Unescape(id); escaped && !f.options.Legacy {
			id, f.Corrected = plain, true
		}
		if f.ids.right[i] {
			id = graph.RightPrefix + id
		} else if f.Bipartite {
			id = graph.LeftPrefix + id
		}
		numbers[i], err = f.log.node(id)
		if err != nil {
			return "", fault.At(err, "line %d", f.ids.lines[i])
		}
	}
	if !first { // the first file's numbers are the log's
		renumber(links, numbers)
	}
	return encoding, nil
}

// decodeIDs makes every id tidy UTF-8. Text that is not UTF-8 is read as
// Windows-1252 only where all of it is then plausible as Western words.
func decodeIDs(t *idTable, declared string, o *Options) (encoding string, err error) {
	encoding = declared
	if declared == "" {
		encoding = "utf-8"
	}
	bad := slices.IndexFunc(t.ids, func(id string) bool { return !utf8.ValidString(id) })
	if bad >= 0 && (declared != "" || !allOf(t.ids, decode.IsWestern)) {
		return "", fault.New(fault.Malformed, "unknown_encoding", "line %d: %.40q is not UTF-8, and its encoding cannot be told; save the file as UTF-8, or name its encoding, as with %s",
			t.lines[bad], t.ids[bad], o.With("encoding", decode.LikelyEncoding(t.ids)))
	}
	if bad >= 0 {
		encoding = "windows-1252"
	}
	for i, id := range t.ids {
		if celltext.IsPlain(id) {
			continue
		}
		t.ids[i] = celltext.Tidy(celltext.AsUTF8(id))
		if strings.ContainsAny(t.ids[i], "\n\x00") {
			return "", fault.New(fault.Malformed, "invalid_node_id", "line %d: the id %.60q holds a line break or a NUL; look for a stray quote, or check %s", t.lines[i], id, o.Name("encoding"))
		}
		if declared != "" && declared != "utf-8" && strings.ContainsRune(id, utf8.RuneError) {
			return "", fault.New(fault.Malformed, "unknown_encoding", "line %d: %.40q is not valid %s; check %s", t.lines[i], id, declared, o.Name("encoding"))
		}
	}
	return encoding, nil
}

func allOf[T any](items []T, test func(T) bool) bool {
	return !slices.ContainsFunc(items, func(item T) bool { return !test(item) })
}

// SideID is the id that Options.Bipartite gives a node of one side.
func SideID(side graph.Side, id string) string {
	if side == graph.Right {
		return graph.RightPrefix + id
	}
	return graph.LeftPrefix + id
}
