package systemtest

import (
	"regexp"
	"strings"
	"testing"

	"github.com/linkcast/linkcast/internal/servertest"
)

func TestTheManualsPandasRecipeKeepsIDsAsTheyWereSent(t *testing.T) {
	t.Parallel()
	s := servertest.Start(t)
	s.Load("mail", `{"edges":[["NA","007"],["@shop","-dash"],["'t Hooft","=1+1"]]}`)
	recipe := regexp.MustCompile("(?s)```python\n(.*?)print").FindStringSubmatch(readFile(t, checkout, "docs/walkthrough.md"))[1]
	r := reader{folder: t.TempDir(), address: strings.TrimPrefix(s.URL, "http://")}
	const want = "'t Hooft|-dash|007|=1+1|@shop|NA"
	if got := r.execute(t, "python", recipe+`print(*sorted({*pairs.source, *pairs.target}), sep="|")`); strings.TrimSpace(got) != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
