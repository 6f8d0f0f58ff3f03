package systemtest

import (
	"bufio"
	"os"
	"os/exec"
	"regexp"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"
)

const (
	patience = 2 * time.Minute
	logTail  = 40 // lines that a failed test shows
)

// process is a running program, and the lines of its standard error.
type process struct {
	tb     testing.TB
	cmd    *exec.Cmd
	exited chan struct{}

	mu    sync.Mutex
	lines []string
	grown chan struct{} // closed and replaced at each line
}

// startProcess starts a program, which is stopped when the test ends.
func startProcess(tb testing.TB, cmd *exec.Cmd) *process {
	tb.Helper()
	p := &process{tb: tb, cmd: cmd, exited: make(chan struct{}), grown: make(chan struct{})}
	cmd.Cancel, cmd.WaitDelay = func() error { return cmd.Process.Signal(syscall.SIGTERM) }, patience
	stderr, err := cmd.StderrPipe()
	check(tb, err)
	check(tb, cmd.Start())
	go func() {
		defer close(p.exited)
		for lines := bufio.NewScanner(stderr); lines.Scan(); {
			p.mu.Lock()
			p.lines = append(p.lines, lines.Text())
			close(p.grown)
			p.grown = make(chan struct{})
			p.mu.Unlock()
		}
		_ = cmd.Wait() // the result is in cmd.ProcessState
	}()
	tb.Cleanup(func() {
		<-p.exited
		if tb.Failed() {
			tb.Logf("%s ended with %s:\n%s", cmd, cmd.ProcessState, strings.Join(p.lines[max(0, len(p.lines)-logTail):], "\n"))
		}
	})
	return p
}

// end sends a signal, and waits for the process to exit.
func (p *process) end(signal os.Signal) {
	p.tb.Helper()
	check(p.tb, p.cmd.Process.Signal(signal))
	<-p.exited
}

// logged returns the number of lines so far.
func (p *process) logged() int {
	p.mu.Lock()
	defer p.mu.Unlock()
	return len(p.lines)
}

// awaitLine returns the groups of the first line that matches, passing over the given number of lines.
func (p *process) awaitLine(from int, pattern string) []string {
	p.tb.Helper()
	wanted, timeout := regexp.MustCompile(pattern), time.After(patience)
	for {
		p.mu.Lock()
		lines, grown := p.lines, p.grown
		p.mu.Unlock()
		for ; from < len(lines); from++ {
			if groups := wanted.FindStringSubmatch(lines[from]); groups != nil {
				return groups
			}
		}
		select {
		case <-grown:
		case <-p.exited:
			p.tb.Fatalf("the process ended before it logged %s", pattern)
		case <-timeout:
			p.tb.Fatalf("timed out waiting for the process to log %s", pattern)
		}
	}
}
