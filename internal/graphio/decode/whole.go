package decode

import (
	"bytes"
	"cmp"
	"io"
	"os"

	"github.com/linkcast/linkcast/internal/fault"
)

// Limits for a call that has no Options.MaxBytes.
const (
	maxHeldBytes    = 1 << 30 // in memory; a sheet of Excel's million rows and twenty columns takes less
	maxSpooledBytes = 8 << 30 // in one temporary file
)

// InPlace returns a reader's content, if any part of that can be read without consuming it.
func InPlace(r io.Reader) (*io.SectionReader, bool) {
	switch r := r.(type) {
	case *os.File:
		info, err := r.Stat()
		if offset, _ := r.Seek(0, io.SeekCurrent); err == nil && info.Mode().IsRegular() && info.Size() > 0 {
			return io.NewSectionReader(r, offset, info.Size()-offset), true
		}
	case interface {
		io.ReaderAt
		Size() int64
	}:
		return io.NewSectionReader(r, 0, r.Size()), true
	}
	return nil, false
}

// Whole returns a file without its compression, for a format that is not read from start to end. A
// plain file is left where it is. Any other is copied: to memory where there is a limit on the input,
// as in a server, and otherwise to a temporary file. It is valid until Release.
func (d *Decoder) Whole(t *Text) (*io.SectionReader, error) {
	d.bytesRead, t.meter.decoder = d.bytesRead-t.meter.charged, nil // its format charges for the content
	if t.inPlace != nil && t.Compression == "" {
		return t.inPlace, nil
	}
	if d.options.MaxBytes == 0 {
		return d.spool(t)
	}
	var content bytes.Buffer
	for {
		n, err := content.ReadFrom(io.LimitReader(t, bufferBytes))
		err = cmp.Or(err, d.Expect(int64(content.Len())), d.Hold(n))
		if err != nil || n == 0 {
			return io.NewSectionReader(bytes.NewReader(content.Bytes()), 0, int64(content.Len())), err
		}
	}
}

func (d *Decoder) spool(r io.Reader) (*io.SectionReader, error) {
	file, err := os.CreateTemp("", "linkcast-unpacked-")
	if err != nil {
		return nil, err
	}
	_ = os.Remove(file.Name()) // it lasts while it is open
	d.AtRelease(file)
	size, err := io.Copy(file, io.LimitReader(r, maxSpooledBytes+1))
	if size > maxSpooledBytes {
		err = fault.New(fault.TooLarge, "body_too_large", "the file unpacks to more than %d bytes, the limit for a temporary copy; unpack it first", int64(maxSpooledBytes))
	}
	return io.NewSectionReader(file, 0, size), err
}

// Hold counts n more bytes that a format keeps in memory in order to be read, or fewer if n is negative.
// They have a limit of their own, twice that on the input, since a copy and its content may both be held.
func (d *Decoder) Hold(n int64) error {
	d.bytesHeld += n
	if d.options.MaxBytes > 0 && d.bytesHeld > 2*d.options.MaxBytes+heldAllowance {
		return d.tooLarge()
	}
	if d.options.MaxBytes == 0 && d.bytesHeld > maxHeldBytes {
		return fault.New(fault.TooLarge, "body_too_large", "reading the file would take more than the limit of %d bytes of memory; divide it, or save it as CSV", maxHeldBytes)
	}
	return d.account()
}

// heldAllowance leaves room under a small limit for what every file of a format needs.
const heldAllowance = 1 << 20

// Expect refuses at once a file that declares n bytes of content, if Charge would refuse them later.
func (d *Decoder) Expect(n int64) error {
	if limit := d.options.MaxBytes; limit > 0 && n > limit-d.bytesRead {
		return d.tooLarge()
	}
	return nil
}

// AtRelease keeps a file open until Release.
func (d *Decoder) AtRelease(file io.Closer) { d.open = append(d.open, file) }

// Keep makes what is open and held now last until Close, as an archive must for its members.
func (d *Decoder) Keep() { d.bytesKept, d.kept, d.open = d.bytesHeld, append(d.kept, d.open...), nil }

// Release lets go of what the last file needed.
func (d *Decoder) Release() {
	for _, file := range d.open {
		_ = file.Close() // none has anything to save
	}
	d.bytesHeld, d.open = d.bytesKept, nil
}

// Close lets go of everything.
func (d *Decoder) Close() {
	d.open, d.kept = append(d.open, d.kept...), nil
	d.Release()
}

// Damaged refuses a file that does not hold what its format prescribes.
func Damaged(format string, cause error) error {
	return fault.New(fault.Malformed, "damaged_file", "the %s data is cut short or damaged (%.200v); copy or download the file again", format, cause)
}
