package main

import (
	"cmp"
	"context"
	"os"
	"strings"
	"time"

	"github.com/alecthomas/kong"
	"github.com/posener/complete"
	"github.com/willabides/kongplete"

	"github.com/linkcast/linkcast/client"
)

// completionTimeout is how long a press of Tab may wait for the server.
const completionTimeout = 2 * time.Second

type completionCommand struct {
	Shell string `arg:"" enum:"bash,zsh,fish" help:"bash, zsh or fish."`
}

func (completionCommand) Help() string {
	return `Tab then completes commands, flags, files and the names of the server's networks. The program must be on your PATH. Put one of these lines in your shell's start-up file:

    eval "$(linkcast completion bash)"   # ~/.bashrc
    eval "$(linkcast completion zsh)"    # ~/.zshrc
    linkcast completion fish | source    # ~/.config/fish/config.fish`
}

const bashCompletion = "complete -o default -C linkcast linkcast\n"

// completionScripts have the shell run the program with the line so far in COMP_LINE, and offer files if it prints nothing.
var completionScripts = map[string]string{
	"bash": bashCompletion,
	"zsh":  "(( $+functions[compdef] )) || { autoload -U compinit && compinit }\nautoload -U +X bashcompinit && bashcompinit\n" + bashCompletion,
	"fish": `function __linkcast_complete
    set -l line (commandline --current-process --cut-at-cursor | string collect)
    env COMP_LINE="$line" linkcast | string match --regex '.+'
    or __fish_complete_path (commandline --current-token)
end
complete --command linkcast --no-files --arguments '(__linkcast_complete)'
`,
}

func (c *completionCommand) Run(con *console) error {
	con.write(completionScripts[c.Shell])
	return con.failure
}

// completeLine prints the words that may come next and calls the parser's exit, if a shell has asked for them.
func completeLine(ctx context.Context, parser *kong.Kong) {
	var names []string
	for _, command := range parser.Model.Children {
		names = append(names, command.Name)
	}
	kongplete.Complete(parser, kongplete.WithPredictors(map[string]complete.Predictor{
		"network":   complete.PredictFunc(func(line complete.Args) []string { return networkNames(ctx, line.Completed) }),
		"command":   complete.PredictSet(names...),
		"model":     complete.PredictSet(string(client.ClosedForm), string(client.Adaptive)),
		"direction": complete.PredictSet(string(client.Outgoing), string(client.Incoming)),
		"order":     complete.PredictSet(string(client.Quieting), string(client.Growing)),
		"window":    complete.PredictSet("day", "week", "month", "quarter", "year"),
	}))
}

// networkNames asks the server that the words so far name. It offers nothing if that fails, and nothing that a shell would obey.
func networkNames(ctx context.Context, words []string) (names []string) {
	api, err := client.New(client.Config{
		Server: cmp.Or(flagValue(words, "--server"), os.Getenv("LINKCAST_SERVER"), defaultServer),
		Token:  cmp.Or(flagValue(words, "--token"), os.Getenv("LINKCAST_TOKEN")), RetryFor: neverRetry,
	})
	if err != nil {
		return nil
	}
	defer api.Close()
	ctx, cancel := context.WithTimeout(ctx, completionTimeout)
	defer cancel()
	networks, _ := api.Networks(ctx) // a message would garble the line that is being typed
	for _, network := range networks {
		if plainWord.MatchString(network.Name) {
			names = append(names, network.Name)
		}
	}
	return names
}

func flagValue(words []string, flag string) (value string) {
	for i, word := range words {
		if rest, found := strings.CutPrefix(word, flag+"="); found {
			value = rest
		} else if i > 0 && words[i-1] == flag {
			value = word
		}
	}
	return strings.Trim(value, `'"`)
}
