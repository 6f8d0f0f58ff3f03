package systemtest

import (
	"encoding/json"
	"fmt"
	"net/http"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/linkcast/linkcast/client"
	"github.com/linkcast/linkcast/internal/servertest"
)

const (
	alertRules = checkout + "/deploy/prometheus/alerts.yml"
	readToken  = "read-token"
	writeToken = "write-token"
)

var asWriter = []string{"Authorization", "Bearer " + writeToken}

func TestAlertsPassTheirUnitTests(t *testing.T) {
	t.Parallel()
	folder := filepath.Dir(alertRules)
	run(t, folder, tool(t, "promtool"), "test", "rules", "alerts_test.yml")
	tests, manual := readFile(t, folder, "alerts_test.yml"), readFile(t, checkout, "docs", "monitoring.md")
	for _, rule := range strings.Split(readFile(t, alertRules), "- alert: ")[1:] {
		name := strings.Fields(rule)[0]
		if !strings.Contains(rule, "runbook: ") || !strings.Contains(tests, name) || !strings.Contains(manual, name) {
			t.Errorf("%s lacks a runbook, a unit test or a line in the manual", name)
		}
	}
}

func TestPrometheusMonitorsTwoReplicasOfTheDemo(t *testing.T) {
	t.Parallel()
	promtool := tool(t, "promtool")
	replicas := startReplicas(t, servertest.NewDatabase(t), 2, "--demo", "--read-token", readToken, "--write-token", writeToken)
	p, s := startPrometheus(t, replicas, readToken), replicas[0]
	p.await(`count(linkcast_watched_pair_probability{network="demo"}) == 6`)
	for range 2 { // a rate needs a counter that grows between scrapes
		s.Post("passing", `{"edges": [["a", "b"], ["b", "c"]]}`, asWriter...).Want(http.StatusCreated)
		p.await(fmt.Sprintf(`min(linkcast_network_step{network="passing"}) == %d and count(linkcast_network_step) == 4 and count(linkcast_http_requests_total{method="POST"})`,
			servertest.Decode[struct{ Step int }](s.Get(networkPath("passing"), asWriter...)).Step))
	}

	checkDashboard(t, p, s)
	checkRules(t, p)
	exposition := s.Get("/metrics", asWriter...).Want(http.StatusOK).Body
	lint := command(t.Context(), promtool, "check", "metrics")
	lint.Stdin = strings.NewReader(exposition)
	_, err := output(lint)
	check(t, err)
	checkManualNames(t, "monitoring.md", `# TYPE linkcast_(?:network_)?(\w+)`, exposition)

	s.Do(http.MethodDelete, networkPath("passing"), "", asWriter...).Want(http.StatusNoContent)
	p.await(`absent({network="passing"})`)
}

func TestTheManualNamesEveryFlag(t *testing.T) {
	t.Parallel()
	checkManualNames(t, "operations.md", `(?m)^ {2,6}(--[\w-]+)`, run(t, "", program(t, "linkcast-server"), "--help"))
}

// checkManualNames looks in a page of the manual for every name that a pattern's group finds in a text.
func checkManualNames(t *testing.T, page, pattern, text string) {
	t.Helper()
	manual, names := readFile(t, checkout, "docs", page), regexp.MustCompile(pattern).FindAllStringSubmatch(text, -1)
	if len(names) == 0 {
		t.Errorf("nothing matches %s", pattern)
	}
	for _, name := range names {
		if !strings.Contains(manual, name[1]+"`") {
			t.Errorf("docs/%s does not name %s", page, name[1])
		}
	}
}

var (
	dashboardVariables = strings.NewReplacer("$job", "linkcast", "$network", "demo", "$__rate_interval", "5m")
	labelValues        = regexp.MustCompile(`^label_values\((.+), (\w+)\)$`)
	legendLabel        = regexp.MustCompile(`\{\{\w+\}\}`)
)

// checkDashboard wants data from every query, one line for each legend, and no sums over replicas.
func checkDashboard(t *testing.T, p prometheus, s *server) {
	t.Helper()
	var dashboard struct {
		Templating struct{ List []struct{ Query string } }
		Panels     []struct {
			Title   string
			Targets []struct{ Expr, LegendFormat string }
		}
	}
	check(t, json.Unmarshal([]byte(readFile(t, checkout, "deploy", "grafana", "dashboards", "linkcast.json")), &dashboard))
	for _, variable := range dashboard.Templating.List {
		if parts := labelValues.FindStringSubmatch(dashboardVariables.Replace(variable.Query)); parts != nil {
			p.await(fmt.Sprintf(`count by (%s) (%s)`, parts[2], parts[1]))
		}
	}
	shown := map[string]float64{}
	for _, panel := range dashboard.Panels {
		for _, target := range panel.Targets {
			for _, line := range p.await(dashboardVariables.Replace(target.Expr)) {
				legend := panel.Title + ": " + legendLabel.ReplaceAllStringFunc(target.LegendFormat, func(label string) string { return line.labels[strings.Trim(label, "{}")] })
				if _, twice := shown[legend]; twice {
					t.Errorf("%s is drawn twice", legend)
				}
				shown[legend] = line.value
			}
		}
	}
	step := servertest.Decode[struct{ Step int }](s.Get(networkPath("demo"), asWriter...)).Step
	report := servertest.Decode[client.Report](s.Get(fmt.Sprintf("%s/snapshots/%d", networkPath("demo"), step), asWriter...))
	for legend, want := range map[string]float64{
		"Step: Step":         float64(step),
		"Size: nodes":        float64(report.Nodes),
		"Link churn: new":    float64(report.Changes.LinksNew),
		"ω1 and ω2: ω1":      report.Parameters.Omega1,
		"Skill: closed_form": report.Scores[client.ClosedForm].Skill,
		"Replicas: up":       2,
	} {
		if shown[legend] != want {
			t.Errorf("%s shows %v, want %v", legend, shown[legend], want)
		}
	}
}

// checkRules wants every metric that the rules name to exist, and no alert about the demo.
func checkRules(t *testing.T, p prometheus) {
	t.Helper()
	for _, metric := range regexp.MustCompile(`[\w:]*linkcast_[\w:]+`).FindAllString(readFile(t, alertRules), -1) {
		p.await(metric)
	}
	if alerts := p.query(`ALERTS{network="demo"}`); len(alerts) > 0 {
		t.Errorf("the demo sets off %v", alerts)
	}
	if failures := p.Get("/api/v1/rules").Want(http.StatusOK).Body; strings.Contains(failures, `"health":"err"`) {
		t.Errorf("a rule cannot be evaluated: %s", failures)
	}
}
