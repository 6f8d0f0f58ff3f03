package main

import (
	"fmt"
	"time"

	"github.com/linkcast/linkcast/client"
)

const (
	// statusEvery is the time between lines about one stage of a step, where they cannot overwrite each other.
	statusEvery = 10 * time.Second
	eraseLine   = "\r\x1b[K"
)

// stepProgress shows how far the server has got with a long step. A terminal
// gets one line that changes, and a log gets a line for each stage and every few seconds.
func (c *console) stepProgress(p client.Progress) {
	stage := fmt.Sprintf("step %d: %s", p.Step, p.Activity)
	line := stage
	if p.StageDone != nil {
		line += fmt.Sprintf(", %d%%", int(100**p.StageDone))
	}
	switch {
	case isTerminal(c.err):
		fmt.Fprint(c.err, eraseLine, printable(line))
	case stage != c.status || time.Since(c.shownAt) > statusEvery:
		c.warn("%s", line)
		c.shownAt = time.Now()
	}
	c.status = stage
}

// eraseStatus takes the line of stepProgress off a terminal.
func (c *console) eraseStatus() {
	if c.status != "" && isTerminal(c.err) {
		fmt.Fprint(c.err, eraseLine)
		c.status = ""
	}
}
