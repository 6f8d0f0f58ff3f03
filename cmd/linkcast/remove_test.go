package main

import (
	"io"
	"strings"
	"testing"

	"github.com/linkcast/linkcast/client"
)

func TestUndoAndDeleteNeedConsent(t *testing.T) {
	t.Parallel()
	_, linkcast := startWithMail(t, "--keep-nodes")
	then := linkcast("top", "n", "--as-of", "5", "--csv").rows()[0]

	linkcast("undo", "n").want(exitFailure, "step 8 (8 March 2026)", "--yes")
	linkcast("delete", "n").want(exitFailure, "8 steps", "--yes")
	linkcast("networks").wantLine("n closed form keeps nodes 8").wantLine("9 March 2026")

	linkcast("undo", "n", "--yes").want(0, "now has 7 steps")
	linkcast("undo", "n", "8", "--yes").want(exitFailure, "its newest is 7")
	linkcast("undo", "n", "6", "--yes").want(0, "and the 1 step after it", "now has 5 steps")
	if now := linkcast("top", "n", "--csv").rows()[0]; [3]string(now) != [3]string(then) {
		t.Errorf("the likeliest link is %q, and was %q", now, then)
	}

	linkcast("delete", "n", "--yes").want(0, "Deleted")
	linkcast("networks").want(0, "no networks yet")
	linkcast("delete", "n", "--yes").want(exitFailure, "no network")
	linkcast("delete", "n", "--yes", "--if-exists").want(0)
}

func TestOnlyTheWordThatWasAskedForIsConsent(t *testing.T) {
	t.Parallel()
	for typed, want := range map[string]bool{"mail\n": true, "mail\r\n": true, "yes\n": false, "\nmail\n": false, "": false} {
		err := consentFlag{}.confirm(&console{err: io.Discard, keyboard: strings.NewReader(typed)}, "delete it", "mail")
		if (err == nil) != want {
			t.Errorf("%q: got %v", typed, err)
		}
	}
}

func TestAListWhoseStepIsUndoneSaysToRunTheCommandAgain(t *testing.T) {
	t.Parallel()
	s, linkcast := startWithMail(t)
	first := decoded[client.Ranking](linkcast("top", "n", "-n", "1", "--json"))
	linkcast("undo", "n", "--yes").want(0)
	err := serverFlags{Server: s.URL}.call(&console{err: io.Discard}, func(api *client.Client) error {
		_, err := api.Top(t.Context(), "n", client.TopQuery{Horizon: 1, Cursor: *first.Next})
		return err
	})
	if err == nil || !strings.HasSuffix(err.Error(), "run the command again") {
		t.Errorf("got %v", err)
	}
}
