package main

import (
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"regexp"
	"strings"

	"github.com/linkcast/linkcast/client"
)

// rewording replaces a part of a message.
type rewording struct {
	part *regexp.Regexp
	own  string
}

func reword(message string, rewordings []rewording) string {
	for _, r := range rewordings {
		message = r.part.ReplaceAllString(message, r.own)
	}
	return message
}

// rewordings turn the remedies in a server's messages, which name routes and parameters, into
// commands and flags. They hold at a message's start or end only, so that they never match within a quoted id.
var rewordings = []rewording{
	{regexp.MustCompile(`GET /v1/networks lists them, and a first snapshot creates one$`), "linkcast networks lists them, and linkcast import makes one"},
	{regexp.MustCompile(` In an address, \+ is written %2B$`), ""},
	{regexp.MustCompile(`^the graph shows no geometry, .*`), "the links fit no map of the network, so forecasts of new links go mainly by how many links each node has. That is common in small networks, and you need do nothing"},
	{regexp.MustCompile(`GET /v1/networks/([^/ ]+)/snapshots lists its steps$`), "linkcast steps $1 lists its steps"},
	{regexp.MustCompile(`, or add and_later=true to take back all from step (\d+) on$`), ", or name step $1 to take back all from there on"},
	{regexp.MustCompile(`POST /v1/networks/([^/ ]+)/retry, or take it back with DELETE \S+/(\d+)(\?and_later=true)?$`), "linkcast retry $1, or take it back with linkcast undo $1 $2"},
	{regexp.MustCompile(`DELETE /v1/networks/([^/ ]+)/snapshots/(\d+)( and send it again)?$`), "linkcast undo $1 $2$3"},
	{regexp.MustCompile(`switch the network to that model with PATCH /v1/networks/(\S+)$`), "switch to it with linkcast set $1 --model adaptive"},
	{regexp.MustCompile(`name that node too$`), "name that node with --node"},
	{regexp.MustCompile(`send the header Authorization: Bearer TOKEN$`), "give it with --token or LINKCAST_TOKEN"},
	{regexp.MustCompile(`send a write token$`), "give a write token with --token or LINKCAST_TOKEN"},
	{regexp.MustCompile(`start again from the first page$`), "run the command again"},
	{regexp.MustCompile(`^(source|target|node|id): `), ""},
}

// leadingParameter matches the start of a refusal of a query parameter that has a flag of the same name.
var leadingParameter = regexp.MustCompile(`^(as_of|direction|horizon|kind|limit|min_probability|model|sort) is `)

// nodeSearch matches the remedy for an unknown id, whose text must be quoted anew for a shell.
var nodeSearch = regexp.MustCompile(`GET /v1/networks/([^/ ]+)/nodes\?q=(\S+) searches them$`)

// inOwnTerms rewords a server's message for the command line.
func inOwnTerms(message string) string {
	if found := nodeSearch.FindStringSubmatch(message); found != nil {
		text, _ := url.QueryUnescape(found[2]) // the server has escaped it
		words := shellWord(text)
		if strings.HasPrefix(text, "-") {
			words = "-- " + words
		}
		message = strings.TrimSuffix(message, found[0]) + "this searches them: linkcast nodes " + found[1] + " " + words
	}
	return leadingParameter.ReplaceAllStringFunc(reword(message, rewordings), func(start string) string { return "--" + strings.ReplaceAll(start, "_", "-") })
}

// suggestedCommand matches a remedy's command that calls a server.
var suggestedCommand = regexp.MustCompile(`\blinkcast (delete|import|networks|nodes|retry|set|steps|undo) `)

// reminder follows a message that suggests a command, which would otherwise reach another server.
func (f serverFlags) reminder(message string) string {
	if f.asFlags() == "" || !suggestedCommand.MatchString(message) {
		return ""
	}
	return " (with" + f.asFlags() + ")"
}

// withRemedy says how to cure a failed call from the command line.
func (f serverFlags) withRemedy(err error) error {
	if err == nil {
		return nil
	}
	err = reworded(err)
	return fmt.Errorf("%w%s", err, f.reminder(err.Error()))
}

func reworded(err error) error {
	if errors.Is(err, client.ErrUnreachable) {
		return fmt.Errorf("%w; start it, or give its address with --server", err)
	}
	p, refused := errors.AsType[*client.Problem](err)
	switch {
	case !refused:
		return err
	case p.Code == "unknown_route" || p.Code == "unknown_parameter":
		return fmt.Errorf("the server does not know this request, so check --server, and that the server is not older than this program: %w", err)
	case p.Code == "" && p.Status == http.StatusUnauthorized: // from a proxy
		return fmt.Errorf("%w (give the token with --token or LINKCAST_TOKEN)", err)
	}
	return errors.New(strings.Replace(err.Error(), p.Detail, inOwnTerms(p.Detail), 1))
}
