package main

import (
	"fmt"

	"github.com/grafana/grafana-foundation-sdk/go/common"
	"github.com/grafana/grafana-foundation-sdk/go/dashboard"
	"github.com/grafana/grafana-foundation-sdk/go/prometheus"
	"github.com/grafana/grafana-foundation-sdk/go/stat"
	"github.com/grafana/grafana-foundation-sdk/go/timeseries"
)

const (
	metrics source = "prometheus"

	ofJob     = `{job="$job"}`
	ofNetwork = `{job="$job", network="$network"}`
	// ofUsers leaves out probes and scrapes. It is open, for further labels.
	ofUsers = `{job="$job", route!~"/healthz|/readyz|/metrics"`
)

// live plots what Prometheus scrapes, by the time of the scrape.
func live() *dashboard.DashboardBuilder {
	d := dashboard.NewDashboardBuilder("linkcast").Uid("linkcast").Refresh("1m").Time("now-6h", "now").
		WithVariable(metrics.chooser()).
		WithVariable(metrics.variable("job", "Job", "label_values(linkcast_build_info, job)")).
		WithVariable(metrics.variable("network", "Network", "label_values(linkcast_network_step"+ofJob+", network)"))
	addNetwork(d)
	addServers(d)
	return d
}

func addNetwork(d *dashboard.DashboardBuilder) {
	noneOrYes := dashboard.ValueMapping{ValueMap: &dashboard.ValueMap{
		Type: dashboard.MappingTypeValueToText, Options: map[string]dashboard.ValueMappingResult{"0": {Text: new("none")}, "1": {Text: new("yes")}},
	}}
	row(d, "Network $network",
		figure("Step", "The newest step that forecasts reflect.", "max(linkcast_network_step"+ofNetwork+")"),
		figure("Newest snapshot", "Time since it was received.", "time() - max(linkcast_network_last_snapshot_timestamp_seconds"+ofNetwork+")").Unit("s"),
		figure("Waiting", "Snapshots that are stored and not yet computed.", newest("network_pending_steps", "")),
		figure("Failed step", "A failed step holds the network up until it is retried or taken back.", newest("network_failed_steps", "")).
			Mappings([]dashboard.ValueMapping{noneOrYes}).Thresholds(colours("green", dashboard.Threshold{Color: "red", Value: new(1.0)})),
		figure("Nodes", "Present at the newest step.", newest("network_nodes", "")).Unit("locale"),
		figure("Links", "At the newest step.", newest("network_edges", "")).Unit("locale"))
	row(d, "Parameters",
		metrics.omegas(line("ω1", newest("network_omega1", "")), line("ω2", newest("network_omega2", ""))),
		metrics.lambda(line("λ", newest("network_lambda", ""))),
		metrics.plot("Memory horizon", "The age, in steps, at which a link weighs a hundredth of the newest. There is none at λ = 0.",
			line("steps", newest("network_memory_horizon_steps", "")+" < +Inf")).Min(0))
	row(d, "Forecasts against what happened",
		metrics.skill(line("{{model}}", newest("network_skill", "model"))),
		metrics.links(line("expected by {{model}}", newest("network_expected_links", "model")), line("observed", newest("network_observed_links", ""))),
		metrics.newLinks(line("expected by {{model}}", newest("network_expected_new_links", "model")), line("observed", newest("network_observed_new_links", ""))),
		metrics.logLoss(line("{{model}}", newest("network_log_loss", "model")), line("baseline", newest("network_baseline_log_loss", ""))),
		metrics.surprise(line("surprise", newest("network_surprise", ""))),
		metrics.plot("Watched pairs", "The probability of a link at the next step. PUT /v1/networks/{name}/watch sets the pairs.",
			line("{{source}} – {{target}}", newest("watched_pair_probability", "source, target"))).Min(0).Max(1))
	row(d, "Growth and churn",
		metrics.size(line("nodes", newest("network_nodes", "")), line("links", newest("network_edges", ""))),
		metrics.nodeChurn(line("{{change}}", newest("network_node_changes", "change"))),
		metrics.linkChurn(line("{{change}}", newest("network_link_changes", "change"))))
}

func addServers(d *dashboard.DashboardBuilder) {
	share := func(class string) query {
		return line(class+"xx", rate("http_requests_total"+ofUsers+`, status=~"`+class+`.."}`, "")+" or 0 * count(linkcast_build_info"+ofJob+")")
	}
	row(d, "Servers, over all networks",
		load("Step time", "Of the steps that finished at the time.", "s",
			line("mean", mean("step_duration_seconds", "")),
			line("95th percentile", "histogram_quantile(0.95, "+rate("step_duration_seconds_bucket"+ofJob, "le")+")")).Min(0).ShowPoints(common.VisibilityModeAlways),
		load("Step time by stage", "The mean of each stage.", "s",
			line("{{stage}}", mean("step_stage_duration_seconds", "stage"))).Min(0).ShowPoints(common.VisibilityModeAlways),
		load("Memory", "Each replica's resident memory, and the share that it has handed to networks, steps and requests.", "bytes",
			line("{{instance}} resident", "process_resident_memory_bytes"+ofJob),
			line("{{instance}} handed out", "sum by (instance) (linkcast_memory_used_bytes"+ofJob+")"),
			line("budget to hand out", "min(linkcast_memory_budget_bytes"+ofJob+")")).Min(0),
		load("Requests", "Without probes and scrapes.", "reqps",
			line("{{method}} {{route}}", rate("http_requests_total"+ofUsers+"}", "method, route"))).Min(0),
		load("Errors", "4xx are the client's mistakes, and 5xx the server's troubles.", "reqps", share("4"), share("5")).Min(0),
		load("Latency, 99th percentile", "A POST of a snapshot includes the wait for its step.", "s",
			line("{{method}} {{route}}", "histogram_quantile(0.99, "+rate("http_request_duration_seconds_bucket"+ofUsers+"}", "le, method, route")+")")).
			ScaleDistribution(common.NewScaleDistributionConfigBuilder().Type(common.ScaleDistributionLog).Log(10)),
		metrics.plot("Replicas", "Those that answer scrapes, and those among them that reach Postgres.",
			line("up", "sum(up"+ofJob+")"), line("with database", "sum(linkcast_database_up"+ofJob+")")).Min(0).Decimals(0),
		metrics.plot("Steps behind", "How far each replica lags the foremost, on its worst network.",
			line("{{instance}}", "max by (instance) (max by (network) (linkcast_network_step"+ofJob+") - on (network) group_right linkcast_network_step"+ofJob+")")).Min(0).Decimals(0),
		load("Database failures", "Reads and writes that Postgres failed, by cause.", "ops",
			line("{{cause}}", rate("database_failures_total"+ofJob, "cause"))).Min(0))
}

// line is a query that Grafana knows by its legend, which is unique within a panel.
func line(legend, expression string) *prometheus.DataqueryBuilder {
	return prometheus.NewDataqueryBuilder().RefId(legend).LegendFormat(legend).Expr(expression)
}

// newest takes a network's metric from the replicas that are furthest on, with a series for each value of the labels.
func newest(metric, labels string) string {
	return fmt.Sprintf("max by (%s) (linkcast_%s%s and on (instance) linkcast_network_step%[3]s == scalar(max(linkcast_network_step%[3]s)))", labels, metric, ofNetwork)
}

func rate(counter, labels string) string {
	return fmt.Sprintf("sum by (%s) (rate(linkcast_%s[$__rate_interval]))", labels, counter)
}

func mean(histogram, labels string) string {
	return rate(histogram+"_sum"+ofJob, labels) + " / " + rate(histogram+"_count"+ofJob, labels)
}

func figure(title, description, expression string) *stat.PanelBuilder {
	return stat.NewPanelBuilder().Title(title).Description(description).Datasource(metrics.ref()).WithTarget(line(title, expression).Instant()).
		Span(4).Height(4).Unit("none").GraphMode(common.BigValueGraphModeNone).Thresholds(colours("text")).
		ColorScheme(dashboard.NewFieldColorBuilder().Mode(dashboard.FieldColorModeIdThresholds)).
		ReduceOptions(common.NewReduceDataOptionsBuilder().Calcs([]string{"lastNotNull"})).Orientation(common.VizOrientationAuto)
}

// load plots a quantity that changes between scrapes too.
func load(title, description, unit string, queries ...query) *timeseries.PanelBuilder {
	return metrics.plot(title, description, queries...).Unit(unit).LineInterpolation(common.LineInterpolationLinear)
}
