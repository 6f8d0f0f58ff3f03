package cluster

import (
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"syscall"
)

const (
	maxLogBytes  = 16 << 20 // a longer log is emptied at the next start
	maxTailBytes = 2000
)

// process is a running initdb or postgres.
type process struct {
	cmd      *exec.Cmd
	log      string
	logStart int64
	exited   chan struct{}
	err      error // set before exited is closed
}

// spawn starts a program on a folder within home. It and its children inherit
// home, and with it the lock that claimHome took.
func (c *Cluster) spawn(home *os.File, program, folder string, args []string) (*process, error) {
	p := &process{log: filepath.Join(c.config.Dir, "postgres.log"), exited: make(chan struct{})}
	log, err := p.openLog()
	if err != nil {
		return nil, err
	}
	defer log.Close()
	data := filepath.Join(homeAsSeenBy(c.owner, c.home), folder)
	p.cmd = exec.Command(filepath.Join(c.binaries, program), append([]string{"-D", data}, args...)...)
	p.cmd.Dir = "/"
	p.cmd.Env = childEnvironment()
	p.cmd.Stdout, p.cmd.Stderr = log, log
	p.cmd.ExtraFiles = []*os.File{home}
	// In a group of its own, it does not get the terminal's Ctrl-C before the server has drained.
	p.cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true, Credential: c.owner.credential}
	endWithParent(p.cmd.SysProcAttr)
	started := make(chan error)
	go p.run(started)
	if err := <-started; err != nil {
		return nil, fmt.Errorf("starting the private Postgres: %w", err)
	}
	return p, nil
}

func (p *process) run(started chan<- error) {
	// To Linux, the parent is the thread that started the child, so that thread must live on.
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	err := p.cmd.Start()
	started <- err
	if err == nil {
		p.err = p.cmd.Wait()
		close(p.exited)
	}
}

// childEnvironment keeps the server's secrets, and any PG variables, from Postgres.
func childEnvironment() []string {
	env := []string{"LC_ALL=C"}
	for _, name := range []string{"PATH", "LD_LIBRARY_PATH", "DYLD_LIBRARY_PATH"} {
		if value, set := os.LookupEnv(name); set {
			env = append(env, name+"="+value)
		}
	}
	return env
}

// interrupt asks for Postgres's fast shutdown, and waits for it.
func (p *process) interrupt() {
	_ = p.cmd.Process.Signal(syscall.SIGINT)
	<-p.exited
}

func (p *process) openLog() (*os.File, error) {
	flags := os.O_WRONLY | os.O_CREATE | os.O_APPEND
	if info, err := os.Stat(p.log); err == nil && info.Size() > maxLogBytes {
		flags |= os.O_TRUNC
	} else if err == nil {
		p.logStart = info.Size()
	}
	return os.OpenFile(p.log, flags, 0o600)
}

// failure describes the end of a process that has exited, in its own last words.
func (p *process) failure() error {
	err := fmt.Errorf("%s ended with %s", p.cmd.Path, p.cmd.ProcessState)
	log, openErr := os.Open(p.log)
	if openErr != nil {
		return errors.Join(err, openErr)
	}
	defer log.Close()
	size, _ := log.Seek(0, io.SeekEnd)
	tail, _ := io.ReadAll(io.NewSectionReader(log, max(p.logStart, size-maxTailBytes), maxTailBytes))
	return fmt.Errorf("%w; %s ends:\n%s", err, p.log, strings.TrimSpace(string(tail)))
}
