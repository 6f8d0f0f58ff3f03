package api_test

import (
	"encoding/json"
	"fmt"
	"math"
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"net/url"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/linkcast/linkcast/internal/servertest"
)

const (
	checkout         = "../.."
	documentedServer = "http://127.0.0.1:8080"
)

// example is a command of docs/api.md, with its variables filled in, and the answer that is shown under it.
type example struct{ command, shown string }

var (
	consoleBlock = regexp.MustCompile("(?ms)^```console\n(.*?)^```$")
	prompt       = regexp.MustCompile(`(?m)^\$ (.*?)(?: +# .*)?\n((?:[^$].*\n)*)`)
	assignment   = regexp.MustCompile(`^(\w+)=(.*)$`)
)

func manualExamples(t *testing.T) (examples []example) {
	t.Helper()
	variables := map[string]string{}
	for _, block := range consoleBlock.FindAllStringSubmatch(string(must(os.ReadFile(checkout+"/docs/api.md"))(t)), -1) {
		for _, match := range prompt.FindAllStringSubmatch(block[1], -1) {
			command := os.Expand(match[1], func(name string) string { return variables[name] })
			if set := assignment.FindStringSubmatch(command); set != nil {
				variables[set[1]] = set[2]
			} else {
				examples = append(examples, example{command, match[2]})
			}
		}
	}
	return examples
}

// The examples of the OpenAPI document are among those of the manual, so this runs both.
func TestEveryRouteHasAnExampleThatWorks(t *testing.T) {
	t.Parallel()
	if _, err := exec.LookPath("curl"); err != nil && os.Getenv("CI") == "" {
		t.Skip("install curl to run this")
	}
	s := start(t)
	type exchange struct {
		request *http.Request
		status  int
	}
	var last atomic.Pointer[exchange]
	proxy := httputil.NewSingleHostReverseProxy(must(url.Parse(s.URL))(t))
	proxy.Transport = s.HTTP.Transport // which holds the answers to the specification
	proxy.ModifyResponse = func(r *http.Response) error { last.Store(&exchange{r.Request, r.StatusCode}); return nil }
	front := httptest.NewServer(proxy)
	defer front.Close()

	commands := map[string][]string{} // by operation id
	for _, e := range manualExamples(t) {
		var answer []byte
		servertest.Eventually(t, e.command+" is served", func() bool {
			shell := exec.CommandContext(t.Context(), "sh", "-c", strings.ReplaceAll(e.command, documentedServer, front.URL))
			shell.Dir, shell.Env = checkout, append(os.Environ(), "no_proxy=*")
			answer = must(shell.Output())(t)
			return last.Load().status != http.StatusServiceUnavailable
		})
		if last.Load().status >= http.StatusBadRequest && !strings.Contains(e.shown, `"code"`) {
			t.Fatalf("%s is refused: %s", e.command, answer)
		}
		if difference := e.difference(answer); difference != "" {
			t.Errorf("%s: %s\n%.1500s", e.command, difference, answer)
		}
		id := routeOf(last.Load().request).Operation.OperationID
		commands[id] = append(commands[id], e.command)
	}

	for _, item := range specification().Paths.Map() {
		for _, operation := range item.Operations() {
			var samples []struct{ Source string }
			err := json.Unmarshal(must(json.Marshal(operation.Extensions["x-codeSamples"]))(t), &samples)
			if inManual := commands[operation.OperationID]; err != nil || len(samples) != 1 || !slices.Contains(inManual, samples[0].Source) {
				t.Errorf("the example of %s in openapi.json is %q; it must be one of those in the manual: %q", operation.OperationID, samples, inManual)
			}
		}
	}
}

// difference says where an answer is not what the example shows, or returns "".
func (e example) difference(answer []byte) string {
	if !strings.HasPrefix(e.shown, "{") {
		if strings.HasPrefix(string(answer), e.shown) {
			return ""
		}
		return "the answer does not begin with " + e.shown
	}
	var shown, got any
	if err := json.Unmarshal([]byte(e.shown), &shown); err != nil {
		return err.Error()
	}
	if err := json.Unmarshal(answer, &got); err != nil {
		return err.Error()
	}
	return differenceAt("answer", shown, got)
}

// differenceAt lets what is shown leave out fields, and the end of a text that it closes with "…".
// A number may be off by a fifth, or by 0.1, since another processor's rounding leads to another embedding.
func differenceAt(path string, shown, got any) string {
	same := false
	switch shown := shown.(type) {
	case map[string]any:
		object, _ := got.(map[string]any)
		for name, value := range shown {
			field, found := object[name]
			if !found {
				return fmt.Sprintf("%s has no field %s", path, name)
			}
			if difference := differenceAt(path+"."+name, value, field); difference != "" {
				return difference
			}
		}
		return ""
	case []any:
		list, _ := got.([]any)
		same = len(list) == len(shown)
		for i := 0; same && i < len(shown); i++ {
			if difference := differenceAt(fmt.Sprintf("%s[%d]", path, i), shown[i], list[i]); difference != "" {
				return difference
			}
		}
	case float64:
		number, ok := got.(float64)
		same = ok && math.Abs(number-shown) <= max(0.1, math.Abs(shown)/5)
	case string:
		text, ok := got.(string)
		beginning, cut := strings.CutSuffix(shown, "…")
		same = ok && (text == shown || cut && strings.HasPrefix(text, beginning))
	default:
		same = shown == got
	}
	if same {
		return ""
	}
	return fmt.Sprintf("%s is %v, and the manual shows %v", path, got, shown)
}
