package main

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/linkcast/linkcast/internal/servertest"
)

func TestAppendedWindowsMustFollowInTime(t *testing.T) {
	t.Parallel()
	linkcast := against(t, servertest.Start(t))
	add := func(network, window, rows string, flags ...string) invocation {
		log := tempFile(t, "log.csv", "source,target,time\n"+strings.ReplaceAll(rows, " ", "\n")+"\n")
		return linkcast(append([]string{"import", log, "--network", network, "--window", window, "--append"}, flags...)...)
	}
	add("n", "month", "a,b,2026-01-05").want(0)
	add("n", "week", "a,c,2026-03-03").want(exitFailure, "step 2 starts at 2026-03-02", "ended at 2026-02-01", "--allow-gap")
	add("n", "week", "a,c,2026-03-03", "--allow-gap").want(0, "at step 2")
	add("n", "week", "a,c,2026-03-03 b,c,2026-03-04").want(0, "taken back", "at step 2")
	add("n", "week", "b,c,2026-02-10").want(exitFailure, "step 2 runs until 2026-03-09")
	add("n", "week", "b,c,2026-03-10").want(0, "at step 3")

	for _, c := range []struct {
		file   string
		status int
	}{{"2026-W09.txt", 0}, {"2026-W11.txt", exitFailure}, {"2026-W10.txt", 0}} {
		linkcast("import", tempFile(t, c.file, "a b\n"), "--network", "files", "--append").want(c.status)
	}

	add("floating", "7d", "a,b,2026-03-02T08:00:00Z").want(0)
	add("floating", "7d", "a,c,2026-03-09T09:00:00Z").want(0, "1h0m0s from where", "at step 2")
	add("floating", "7d", "b,c,2026-03-19T09:00:00Z").want(exitFailure, "--start 2026-03-16T09:00:00Z")
	add("floating", "7d", "b,c,2026-03-19T09:00:00Z", "--start", "2026-03-16T09:00:00Z").want(0, "at step 3")
}

func TestEveryKindOfNetworkIsContinuedExportedAndRestored(t *testing.T) {
	t.Parallel()
	s := servertest.Start(t)
	linkcast := against(t, s)
	const log = "source,target,weight,time\na,b,2,2026-03-20\nb,a,5,2026-03-21\nc,d,0,2026-03-21\na,b,3,2026-03-27\nc,b,1,2026-03-31\n"
	for name, flags := range map[string][]string{"directed": {"--directed"}, "both": {"--directed", "--weighted"}, "sided": {"--bipartite", "--weighted"}} {
		read := []string{"--network", name, "--window", "week", "--time-zone", "Europe/Berlin"}
		linkcast(slices.Concat([]string{"import", tempFile(t, "log.csv", log)}, read, flags)...).want(0, "3 sent")
		if name == "sided" {
			read = append(read, "--bipartite") // for its prefixes; the settings are the network's own
		}
		linkcast(append([]string{"import", tempFile(t, "log.csv", log+"b,c,4,2026-04-01\n")}, read...)...).want(0, "taken back", "1 sent")

		export := linkcast("export", "--network", name).want(0).out
		linkcast("import", tempFile(t, "n.jsonl", export), "--network", "copy", fmt.Sprint("--weighted=", name == "directed")).want(exitFailure, "weights already")
		linkcast("import", tempFile(t, "n.jsonl", export), "--network", "copy").want(0, "3 sent")
		if again := linkcast("export", "--network", "copy").want(0).out; strings.Replace(again, `"copy"`, `"`+name+`"`, 1) != export {
			t.Errorf("%s was exported as\n%sand its copy as\n%s", name, export, again)
		}
		_, want, _ := strings.Cut(s.Get("/v1/networks/"+name+"/top?kind=ending").Body, `"step"`)
		if _, got, _ := strings.Cut(s.Get("/v1/networks/copy/top?kind=ending").Body, `"step"`); got != want || !strings.Contains(got, `"start":"2026-04-06T00:00:00+02:00"`) {
			t.Errorf("%s: the copy answers %s, want %s", name, got, want)
		}
		s.Do("DELETE", "/v1/networks/copy", "").Want(204)
	}
}
