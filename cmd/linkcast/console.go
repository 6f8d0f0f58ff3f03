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
	"golang.org/x/term"
)

// console is where a command writes: results to out, all else to err.
type console struct {
	out, err io.Writer
	keyboard io.Reader                // nil unless someone can be asked
	failure  error                    // the first in writing to out
	bar      *progressbar.ProgressBar // while progress shows on a terminal
	shownAt  time.Time                // when progress was last logged elsewhere
	status   string                   // what was last shown of a long step; on a terminal, empty once that is erased
}

// say writes one line of the result.
func (c *console) say(format string, args ...any) {
	c.write(printable(fmt.Sprintf(format, args...)) + "\n")
}

// warn writes one line that is no part of the result.
func (c *console) warn(format string, args ...any) {
	c.clearLine()
	fmt.Fprintln(c.err, printable(fmt.Sprintf(format, args...)))
}

// write adds text, which must be fit for a terminal, to the result.
func (c *console) write(text string) {
	c.clearLine()
	if _, err := io.WriteString(c.out, text); c.failure == nil {
		c.failure = err
	}
}

func (c *console) clearLine() {
	c.eraseStatus()
	if c.bar != nil {
		_ = c.bar.Clear()
	}
}

// printable escapes what a terminal would obey, since lines hold text from files and servers.
func printable(line string) string {
	return escapeControls(line, func(r rune) string { return strings.Trim(strconv.QuoteRuneToASCII(r), "'") })
}

func escapeControls(text string, escape func(rune) string) string {
	var b strings.Builder
	for _, r := range text {
		if unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r) {
			b.WriteString(escape(r))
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
	c.clearLine()
	c.bar = nil
}

func isTerminal(w io.Writer) bool {
	f, isFile := w.(*os.File)
	return isFile && term.IsTerminal(int(f.Fd()))
}
