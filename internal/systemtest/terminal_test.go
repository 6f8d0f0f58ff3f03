package systemtest

import (
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/linkcast/linkcast/internal/servertest"
)

// terminalSession runs a command with the built program on its PATH, in a folder that holds one file. It returns all that the terminal showed.
func terminalSession(t *testing.T, server, keys string, words ...string) string {
	t.Helper()
	const onTerminal = "import pty, sys; pty.spawn(sys.argv[1:])"
	cmd := command(t.Context(), tool(t, "python3"), append([]string{"-c", onTerminal}, words...)...)
	cmd.Dir, cmd.Stdin = filepath.Dir(writeFile(t, "events.csv", "")), strings.NewReader(keys)
	path := filepath.Dir(program(t, "linkcast")) + string(os.PathListSeparator) + os.Getenv("PATH")
	cmd.Env = append(cmd.Env, "PATH="+path, "HOME="+t.TempDir(), "EDITOR=", "VISUAL=", "TERM=dumb", "LINKCAST_SERVER="+server)
	shown, err := output(cmd)
	check(t, err)
	return shown
}

func TestShellsCompleteCommandsFlagsNetworksAndFiles(t *testing.T) {
	t.Parallel()
	s := servertest.Start(t)
	s.Load("peerings", `{"edges":[["a","b"]]}`)
	completions := map[string]string{"unex": "unexpected", "top --min-p": "--min-probability", "ask pee": "peerings", "top n --kind ret": "returning", "import eve": "events.csv"}
	for shell, flags := range map[string][]string{"bash": {"--norc", "-i"}, "zsh": {"-f", "-i"}, "fish": {"--no-config", "-c"}} {
		t.Run(shell, func(t *testing.T) {
			t.Parallel()
			words, keys := append([]string{tool(t, shell)}, flags...), ""
			if shell == "fish" { // which can be asked without a press of Tab
				script := "linkcast completion fish | source\n"
				for typed := range completions {
					script += "complete --do-complete 'linkcast " + typed + "'\n"
				}
				words = append(words, script)
			} else {
				keys = `eval "$(linkcast completion ` + shell + `)"` + "\n"
				for typed := range completions {
					keys += "linkcast " + typed + "\t\x01echo \n" // Tab, and Ctrl-A to print the line instead of running it
				}
				keys += "exit\n"
			}
			shown := terminalSession(t, s.URL, keys, words...)
			for typed, want := range completions {
				if !strings.Contains(shown, want) {
					t.Errorf("%q is not completed to %q:\n%s", typed, want, shown)
				}
			}
		})
	}
}

func TestDeleteAsksOnATerminal(t *testing.T) {
	t.Parallel()
	s := servertest.Start(t)
	s.Load("peerings", `{"edges":[["a","b"]]}`)
	terminalSession(t, s.URL, "no\n", "linkcast", "delete", "peerings")
	s.Get("/v1/networks/peerings").Want(http.StatusOK)
	terminalSession(t, s.URL, "peerings\n", "linkcast", "delete", "peerings")
	s.Get("/v1/networks/peerings").Want(http.StatusNotFound)
}
