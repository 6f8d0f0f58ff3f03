package main

import (
	"fmt"

	"github.com/grafana/grafana-foundation-sdk/go/cog/variants"
	"github.com/grafana/grafana-foundation-sdk/go/dashboard"
	"github.com/grafana/grafana-foundation-sdk/go/trend"
)

const (
	views source = "grafana-postgresql-datasource"

	chosenNetwork = "network = ${network:sqlstring}"
)

// history plots every step of a network by its own date, from the SQL views.
func history() *dashboard.DashboardBuilder {
	d := dashboard.NewDashboardBuilder("linkcast history").Uid("linkcast-history").Time("now-5y", "now").
		WithVariable(views.chooser()).
		WithVariable(views.variable("network", "Network", "SELECT DISTINCT network FROM linkcast_steps")).
		WithVariable(bound("first", "min(time) - interval '1 second'")).
		WithVariable(bound("last", "max(coalesce(ends_at, time)) + interval '1 second'")).
		Link(dashboard.NewDashboardLinkBuilder("Show the whole history").Type(dashboard.DashboardLinkTypeLink).Icon("dashboard").
			Url("/d/linkcast-history?from=${first}&to=${last}&${network:queryparam}&${datasource:queryparam}"))
	row(d, "By step: the whole history, with or without dates",
		byStep("Skill by step", "max(skill) FILTER (WHERE model = 'closed_form') AS closed_form, max(skill) FILTER (WHERE model = 'adaptive') AS adaptive", "linkcast_scores", " GROUP BY step").Unit("percentunit"),
		byStep("Size by step", "nodes, links", "linkcast_steps", "").Min(0),
		byStep("Link churn by step", linkChanges, "linkcast_steps", "").Min(0))
	row(d, "Forecasts against what happened",
		views.skill(scores("model", "skill")),
		views.links(scores("'expected by ' || model", "expected_links"), steps("observed_links AS observed")),
		views.newLinks(scores("'expected by ' || model", "expected_new_links"), steps("observed_new_links AS observed")),
		views.logLoss(scores("model", "log_loss"), steps("baseline_log_loss AS baseline")).Span(12),
		views.surprise(steps("surprise")).Span(12))
	row(d, "Growth and churn",
		views.size(steps("nodes, links")),
		views.nodeChurn(steps(`nodes_arrived AS arrived, nodes_left AS "left"`)),
		views.linkChurn(steps(linkChanges)))
	row(d, "Parameters",
		views.omegas(steps(`omega1 AS "ω1", omega2 AS "ω2"`)),
		views.lambda(steps(`lambda AS "λ"`)),
		views.plot("Temperature", "T of each step's embedding. The lower it is, the more the geometry says.", steps("temperature")).Min(0))
	return d
}

const linkChanges = `links_new AS "new", links_returning AS "returning", links_ended AS ended`

// bound is a hidden variable that holds a time of the network's history, in Grafana's milliseconds.
func bound(name, time string) *dashboard.QueryVariableBuilder {
	return views.variable(name, name, fmt.Sprintf("SELECT (1000 * extract(epoch FROM %s))::bigint::text FROM linkcast_steps WHERE %s", time, chosenNetwork)).
		Hide(dashboard.VariableHideHideVariable)
}

// steps draws a line for each of the columns.
func steps(columns string) query {
	return overTime("linkcast_steps", columns)
}

// scores draws a line for each model. Grafana takes its name from the column called metric.
func scores(name, column string) query {
	return overTime("linkcast_scores", name+" AS metric, "+column)
}

func overTime(view, columns string) query {
	return sql(view, "time_series", fmt.Sprintf("SELECT time, %s FROM %s WHERE %s AND $__timeFilter(time) ORDER BY time, step", columns, view, chosenNetwork))
}

func byStep(title, columns, view, grouping string) *trend.PanelBuilder {
	return trend.NewPanelBuilder().Title(title).Description("This plot does not follow the time range.").Datasource(views.ref()).
		WithTarget(sql(view, "table", fmt.Sprintf("SELECT step, %s FROM %s WHERE %s%s ORDER BY step", columns, view, chosenNetwork, grouping))).
		XField("step").Span(8).Height(8).LineWidth(2).Legend(legend()).Tooltip(tooltip()).
		OverrideByName("step", []dashboard.DynamicConfigValue{{Id: "unit", Value: "none"}})
}

// sql spells out the fields of a query, since the SDK has no type for those of Postgres.
func sql(id, format, text string) query {
	return variants.NewUnknownDataqueryBuilderFromObject(variants.UnknownDataquery{
		"refId": id, "format": format, "rawSql": text, "rawQuery": true, "editorMode": "code",
	})
}
