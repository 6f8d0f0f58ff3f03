package systemtest

import (
	"fmt"
	"io"
	"math/rand/v2"
	"net/http"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/linkcast/linkcast/client"
	"github.com/linkcast/linkcast/internal/servertest"
	"github.com/linkcast/linkcast/internal/testenv"
)

const (
	killedSteps = 36 // the most that a network has; checkpoints come at 16 and 32
	// settleEvery is the number of kills after which the server may finish its work. It is
	// below the number of attempts after which a step is taken for the cause, and fails.
	settleEvery  = 5
	compareEvery = 100
)

// killedNetwork is what a network must hold, by the requests that were acknowledged.
type killedNetwork struct {
	name, model string
	snapshots   []string
}

// change is a request that may be repeated, and whether a description shows its effect.
type change struct {
	kind, method, path, body string
	shown                    func(client.Network) bool
}

func TestKillsAcrossImportsTakeBacksSwitchesAndEvictionsChangeNoAnswer(t *testing.T) {
	t.Parallel()
	kills := 12
	if testenv.Long() {
		kills = 1000
	}
	rng, calm := rand.New(rand.NewPCG(seed(t), 1)), startQuickServer(t)
	s := startServer(t, "--database-url", servertest.NewDatabase(t).URL, "--memory-budget", "48MiB")
	networks := []*killedNetwork{{name: "first", model: "closed_form"}, {name: "second", model: "closed_form"}}
	rivals := [][]string{servertest.SmallSeries(1, killedSteps), servertest.SmallSeries(2, killedSteps)}
	stepTime := timed(func() {
		for _, n := range networks {
			n.snapshots = append(n.snapshots, rivals[0][:4]...)
			s.Load(n.name, n.snapshots...)
		}
	}) / 8
	counts := map[string]int{}
	for kill := 1; kill <= kills; kill++ {
		n := networks[rng.IntN(len(networks))]
		if kill%3 == 0 {
			counts["evictions"] += s.evictAll(n.name)
		}
		changes := n.nextChanges(rng, rivals, kill)
		counts[changes[0].kind]++
		done := s.killDuring(changes, time.Duration(rng.ExpFloat64()*float64(stepTime)))
		if done > 0 && !changes[done-1].shown(s.describe(n.name)) {
			t.Fatalf("kill %d lost the acknowledged %s %s", kill, changes[done-1].method, changes[done-1].path)
		}
		for _, c := range changes[done:] {
			servertest.Eventually(t, c.path+" is acknowledged", func() bool { return c.send(s.url()) })
		}
		if d := s.describe(n.name); d.PendingSteps > 0 || d.Relearning != nil {
			counts["restarts with work to do"]++
		}
		compare := kill%compareEvery == 0 || kill == kills
		for _, n := range networks {
			if kill%settleEvery == 0 {
				s.settle(n.name)
			}
			if compare {
				n.mustEqualUndisturbed(t, s, calm)
			}
		}
		if compare {
			t.Logf("after %d kills: %v", kill, counts)
		}
	}
	if counts["evictions"] == 0 {
		t.Error("no view was evicted")
	}
}

// nextChanges picks what happens next to a network, and records its effect.
func (n *killedNetwork) nextChanges(rng *rand.Rand, rivals [][]string, round int) (changes []change) {
	path, steps := networkPath(n.name), len(n.snapshots)
	switch {
	case round%7 == 2:
		model := map[string]string{"closed_form": "adaptive", "adaptive": "closed_form"}[n.model]
		n.model = model
		return []change{{"switches", http.MethodPatch, path, fmt.Sprintf(`{"model": %q}`, model), func(d client.Network) bool {
			if d.Relearning != nil {
				d.Settings = d.Relearning.Settings
			}
			return string(d.Settings.Model) == model
		}}}
	case steps == killedSteps || steps > 2 && rng.IntN(3) == 0:
		kept := max(2, steps-1-int(3*rng.ExpFloat64()))
		n.snapshots = n.snapshots[:kept]
		return []change{{"take-backs", http.MethodDelete, fmt.Sprintf("%s/snapshots/%d?and_later=true", path, kept+1), "",
			func(d client.Network) bool { return d.LastStep == kept }}}
	}
	for range min(1+rng.IntN(4), killedSteps-steps) {
		step, body := len(n.snapshots)+1, rivals[rng.IntN(len(rivals))][len(n.snapshots)]
		n.snapshots = append(n.snapshots, body)
		changes = append(changes, change{"imports", http.MethodPost, fmt.Sprintf("%s/snapshots?step=%d", path, step), body,
			func(d client.Network) bool { return d.LastStep >= step }})
	}
	return changes
}

// send reports whether the change was acknowledged. A step that is not found has been taken back already.
func (c change) send(url string) bool {
	request, err := http.NewRequest(c.method, url+c.path, strings.NewReader(c.body))
	if err != nil {
		panic(err)
	}
	request.Header, request.Close = http.Header{"Prefer": {"respond-async"}, "Content-Type": {"application/json"}}, true
	response, err := (&http.Client{Timeout: patience}).Do(request)
	if err != nil {
		return false
	}
	defer response.Body.Close()
	_, _ = io.Copy(io.Discard, response.Body)
	return response.StatusCode < 300 || c.method == http.MethodDelete && response.StatusCode == http.StatusNotFound
}

// killDuring sends changes in turn, kills the server after a delay, and starts it again.
// It returns how many were acknowledged.
func (s *server) killDuring(changes []change, delay time.Duration) int {
	acknowledged, url := make(chan int), s.url()
	go func() {
		count := 0
		for count < len(changes) && changes[count].send(url) {
			count++
		}
		acknowledged <- count
	}()
	time.Sleep(delay)
	s.end(syscall.SIGKILL)
	count := <-acknowledged
	s.start(s.tb)
	return count
}

// evictAll has a network loaded, and then sends a body that takes the whole budget
// before it is refused. It returns how many views made room for it.
func (s *server) evictAll(network string) int {
	s.Get(networkPath(network) + "/top").Want(http.StatusOK)
	s.Do(http.MethodPost, networkPath(network)+"/probabilities", `{"pairs":[`+strings.Repeat(" ", 5<<20)+`]}`)
	return int(s.gauges("linkcast_memory_evictions_total")[""])
}

func (s *server) describe(network string) client.Network {
	s.tb.Helper()
	return servertest.Decode[client.Network](s.Get(networkPath(network)).Want(http.StatusOK))
}

func (s *server) settle(network string) {
	s.tb.Helper()
	servertest.Eventually(s.tb, network+" has nothing pending", func() bool {
		d := s.describe(network)
		return d.PendingSteps == 0 && d.Relearning == nil
	})
}

func (n *killedNetwork) mustEqualUndisturbed(t *testing.T, s, calm *server) {
	t.Helper()
	calm.Do(http.MethodPut, networkPath(n.name), fmt.Sprintf(`{"model": %q}`, n.model)).Want(http.StatusCreated)
	calm.Load(n.name, n.snapshots...)
	s.settle(n.name)
	s.answers(n.name, len(n.snapshots)).mustEqual(t, n.name, calm.answers(n.name, len(n.snapshots)))
	calm.Do(http.MethodDelete, networkPath(n.name), "").Want(http.StatusNoContent)
}
