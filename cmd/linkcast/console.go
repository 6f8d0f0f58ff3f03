package main

import (
	"fmt"
	"io"
	"os"
	"strconv"
	"strings"
	"time"
	"unicode"

	"github.com/schollz/progressbar/v3"
)

// console is where a command writes: results to out, all else to err.
type console struct {
	out, err io.Writer
	bar      *progressbar.ProgressBar // while progress shows on a terminal
	shownAt  time.Time                // when progress was last logged elsewhere
	status   string                   // what was last shown of a long step; on a terminal, empty once that is erased
}

// say writes one line of the result.
func (c *console) say(format string, args ...any) { c.line(c.out, format, args...) }

// warn writes one line that is no part of the result.
func (c *console) warn(format string, args ...any) { c.line(c.err, format, args...) }

func (c *console) line(w io.Writer, format string, args ...any) {
	c.eraseStatus()
	if c.bar != nil {
		_ = c.bar.Clear()
	}
	fmt.Fprintln(w, printable(fmt.Sprintf(format, args...)))
}

// printable escapes what a terminal would obey, since lines hold text from files and servers.
func printable(line string) string {
	var b strings.Builder
	for _, r := range line {
		if unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r) {
			b.WriteString(strings.Trim(strconv.QuoteRuneToASCII(r), "'"))
		} else {
			b.WriteRune(r)
		}
	}
	return b.String()
}

// progress shows a bar on a terminal, and elsewhere a line every few seconds.
func (c *console) progress(done, total int) {
	c.eraseStatus()
	if !isTerminal(c.err) {
		if done == total || time.Since(c.shownAt) > 2*time.Second {
			c.shownAt = time.Now()
			c.warn("step %d of %d", done, total)
		}
		return
	}
	if c.bar == nil {
		c.bar = progressbar.NewOptions(total, progressbar.OptionSetWriter(c.err), progressbar.OptionSetDescription("step"),
			progressbar.OptionShowCount(), progressbar.OptionClearOnFinish(), progressbar.OptionThrottle(50*time.Millisecond))
	}
	_ = c.bar.Set(done)
	if done == total {
		c.bar = nil
	}
}

// endProgress takes away a bar that has not reached its end.
func (c *console) endProgress() {
	c.eraseStatus()
	if c.bar != nil {
		_ = c.bar.Clear()
		c.bar = nil
	}
}

func isTerminal(w io.Writer) bool {
	f, isFile := w.(*os.File)
	if !isFile {
		return false
	}
	info, err := f.Stat()
	return err == nil && info.Mode()&os.ModeCharDevice != 0
}
