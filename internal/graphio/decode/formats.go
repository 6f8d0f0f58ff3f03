package decode

import (
	"bytes"
	"regexp"

	"github.com/linkcast/linkcast/internal/fault"
)

const nestedTar = "a tar archive within an archive, or one among other files that is not named .tar"

// binaryFormats are files that cannot be read where text is expected, known by their first bytes.
var binaryFormats = []struct {
	offset      int
	magic, name string
}{
	{0, "PK\x03\x04", "a zip archive or a workbook"},
	{0, "\xd0\xcf\x11\xe0", "an old Excel workbook (xls), or one with a password"},
	{0, "PAR1\x15", "a Parquet file"},
	{0, "ARROW1\x00", "an Arrow or Feather file"},
	{0, "SQLite format 3\x00", "an SQLite database"},
	{0, "\x93NUMPY", "a NumPy array"},
	{0, "\x80\x04\x95", "a Python pickle"},
	{0, "\x80\x05\x95", "a Python pickle"},
	{0, "\x89HDF", "an HDF5 file"},
	{0, "MATLAB 5.0 MAT", "a MATLAB file"},
	{0, "%PDF-", "a PDF document"},
	{0, "\x89PNG", "an image"},
	{0, "\xff\xd8\xff", "an image"},
	{0, "Obj\x01", "an Avro file"},
	{0, "7z\xbc\xaf", "a 7z archive"},
	{0, "Rar!\x1a", "a RAR archive"},
	{257, "ustar\x00", nestedTar},
	{257, "ustar  \x00", nestedTar},
}

// textFormats would split into fields, but not into edges.
var textFormats = []struct {
	opening *regexp.Regexp
	name    string
}{
	{regexp.MustCompile(`^\s*(\{\s*["}']|\[\s*[\[{\]"]|[\[{]\s*$)`), "JSON"},
	{regexp.MustCompile(`^(\s*(//|#|\x60{3}).*\n)+\s*(\[\s*)?\{\s*"[^"]*"\s*:`), "JSON below a comment or a code fence"},
	{regexp.MustCompile(`(?i)^\s*<(\?xml|!doctype|html|graphml|gexf)`), "XML or HTML (perhaps an error page)"},
	{regexp.MustCompile(`(?im)^\*(vertices|network)\s`), "a Pajek file"},
	{regexp.MustCompile(`(?m)^\s*graph\s*\[`), "a GML file"},
	{regexp.MustCompile(`(?m)^\s*(strict\s+)?(di)?graph(\s+("[^"]*"|\w+))?\s*\{\s*([^'}\s]|$)`), "a Graphviz file"},
	{regexp.MustCompile(`(?m)^p (edge|col|sp) +\d+ +\d+\s*$`), "a DIMACS file"},
	{regexp.MustCompile(`(?i)^nodedef>`), "a GDF file"},
	{regexp.MustCompile(`(?i)^dl\s+n\s*=`), "a UCINET DL file"},
	{regexp.MustCompile(`(?i)^%%MatrixMarket\s+matrix\s+array`), "a dense matrix"},
	{regexp.MustCompile(`^\{\\rtf`), "an RTF document"},
	{regexp.MustCompile(`^version https://git-lfs`), "a Git LFS pointer"},
	{regexp.MustCompile(`(?m)^#\s+-\s+radius_S1:`), "a Mercator embedding"},
}

// RefuseOtherFormats refuses decoded text whose first bytes show that it is no table.
func RefuseOtherFormats(head []byte) error {
	head = bytes.TrimPrefix(head, []byte(ByteOrderMark))
	for _, format := range textFormats {
		if format.opening.Match(head) {
			return Unsupported(format.name)
		}
	}
	controls := 0
	for _, b := range head {
		if b > 0 && b < '\t' || b > '\r' && b < '\x1a' {
			controls++
		}
	}
	if controls > 8 && controls > len(head)/32 {
		return Unsupported("binary data")
	}
	return nil
}

// Unsupported refuses a file by the name of its format.
func Unsupported(format string) error {
	return fault.New(fault.Malformed, "unsupported_format", "this is %s, not an edge list; unpack it, or save it as CSV, Parquet or xlsx with one edge in each row", format)
}
