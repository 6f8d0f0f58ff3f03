// Package archive lists the files in a zip or tar archive. Nothing is written
// to disk under a member's name, so a name cannot reach outside the archive.
package archive

import (
	"archive/tar"
	"archive/zip"
	"errors"
	"io"
	"math"
	"path"
	"strings"

	"github.com/linkcast/linkcast/internal/fault"
	"github.com/linkcast/linkcast/internal/graphio/decode"
)

// MaxMembers leaves room for an embedding, and for what macOS adds, beside each step of the longest series.
const MaxMembers = 400_000

// Member is a regular file in an archive.
type Member struct {
	Name string // its path, with slashes
	Size int64  // unpacked; no more can be read from it
	Open func() (io.Reader, error)
}

// TotalSize adds up the members' sizes.
func TotalSize(members []Member) (total int64) {
	for _, m := range members {
		total += m.Size
	}
	return total
}

// maxSize caps a declared size, so that no sum overflows.
const maxSize = math.MaxInt64 / (2 * MaxMembers)

// Zip lists a zip archive.
func Zip(whole *io.SectionReader) (members []Member, err error) {
	directory, err := zip.NewReader(whole, whole.Size())
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) {
		return nil, decode.Damaged("zip", err)
	}
	if len(directory.File) > MaxMembers {
		return nil, tooManyMembers()
	}
	for _, file := range directory.File {
		if file.Mode().IsRegular() && !strings.HasSuffix(file.Name, `\`) {
			members = append(members, Member{
				Name: cleanName(file.Name), Size: int64(min(file.UncompressedSize64, maxSize)),
				Open: func() (io.Reader, error) { return openZipped(file) },
			})
		}
	}
	return members, nil
}

func openZipped(file *zip.File) (io.Reader, error) {
	const encrypted = 1 // the first of a zip entry's flags
	if file.Flags&encrypted != 0 {
		return nil, fault.New(fault.Malformed, "unsupported_format", "the zip archive has a password; unpack it first")
	}
	r, err := file.Open()
	if errors.Is(err, zip.ErrAlgorithm) {
		return nil, fault.New(fault.Malformed, "unsupported_format", "the zip archive uses compression method %d, and only Deflate is read; unpack it first", file.Method)
	}
	if err != nil {
		return nil, decode.Damaged("zip", err)
	}
	return zipped{r}, nil // it holds nothing that needs closing
}

// zipped blames the archive for a member that cannot be read.
type zipped struct{ member io.Reader }

func (z zipped) Read(p []byte) (int, error) {
	n, err := z.member.Read(p)
	if err != nil && !errors.Is(err, io.EOF) {
		err = decode.Damaged("zip", err)
	}
	return n, err
}

// Tar lists a tar archive.
func Tar(whole *io.SectionReader) (members []Member, err error) {
	const blockBytes = 512
	if whole.Size()%blockBytes != 0 {
		return nil, decode.Damaged("tar", io.ErrUnexpectedEOF)
	}
	entries := tar.NewReader(whole)
	for end := int64(0); len(members) <= MaxMembers; {
		header, err := entries.Next()
		if errors.Is(err, io.EOF) && whole.Size() < end+blockBytes { // package tar does not miss the closing blocks
			err = io.ErrUnexpectedEOF
		}
		if errors.Is(err, io.EOF) {
			return members, nil
		}
		if err != nil && !errors.Is(err, tar.ErrInsecurePath) {
			return nil, decode.Damaged("tar", err)
		}
		if header.Typeflag == tar.TypeGNUSparse || header.Typeflag == tar.TypeLink || header.PAXRecords["GNU.sparse.major"]+header.PAXRecords["GNU.sparse.size"] != "" {
			return nil, fault.New(fault.Malformed, "unsupported_format", "the tar archive holds %.100q as a hard link or a sparse file; unpack it first", header.Name)
		}
		start, _ := whole.Seek(0, io.SeekCurrent)
		end = start + header.Size
		if header.Typeflag == tar.TypeReg {
			members = append(members, Member{
				Name: cleanName(header.Name), Size: min(header.Size, maxSize),
				Open: func() (io.Reader, error) { return io.NewSectionReader(whole, start, header.Size), nil },
			})
		}
	}
	return nil, tooManyMembers()
}

func cleanName(name string) string { return path.Clean("/" + strings.ReplaceAll(name, `\`, "/"))[1:] }

func tooManyMembers() error {
	return fault.New(fault.TooLarge, "too_many_steps", "an archive may have at most %d files", MaxMembers)
}
