package main

import (
	"github.com/grafana/grafana-foundation-sdk/go/cog"
	"github.com/grafana/grafana-foundation-sdk/go/cog/variants"
	"github.com/grafana/grafana-foundation-sdk/go/common"
	"github.com/grafana/grafana-foundation-sdk/go/dashboard"
	"github.com/grafana/grafana-foundation-sdk/go/timeseries"
)

type query = cog.Builder[variants.Dataquery]

// source is a kind of data source. Its dashboard has a variable that chooses one of that kind.
type source string

func (s source) ref() common.DataSourceRef {
	return common.DataSourceRef{Type: new(string(s)), Uid: new("${datasource}")}
}

func (s source) chooser() *dashboard.DatasourceVariableBuilder {
	return dashboard.NewDatasourceVariableBuilder("datasource").Label("Data source").Type(string(s))
}

func (s source) variable(name, label, values string) *dashboard.QueryVariableBuilder {
	return dashboard.NewQueryVariableBuilder(name).Label(label).Datasource(s.ref()).Query(dashboard.StringOrMap{String: &values}).
		Refresh(dashboard.VariableRefreshOnTimeRangeChanged).Sort(dashboard.VariableSortAlphabeticalAsc)
}

// plot is a third of a row wide, and holds each value until the next.
func (s source) plot(title, description string, queries ...query) *timeseries.PanelBuilder {
	return timeseries.NewPanelBuilder().Title(title).Description(description).Datasource(s.ref()).Targets(queries).
		Span(8).Height(8).Unit("none").LineWidth(2).LineInterpolation(common.LineInterpolationStepAfter).ShowPoints(common.VisibilityModeNever).
		Legend(legend()).Tooltip(tooltip())
}

func legend() *common.VizLegendOptionsBuilder {
	return common.NewVizLegendOptionsBuilder().ShowLegend(true).DisplayMode(common.LegendDisplayModeList).Placement(common.LegendPlacementBottom)
}

func tooltip() *common.VizTooltipOptionsBuilder {
	return common.NewVizTooltipOptionsBuilder().Mode(common.TooltipDisplayModeMulti).Sort(common.SortOrderNone)
}

// colours gives values the base colour, and from each threshold on that threshold's.
func colours(base string, thresholds ...dashboard.Threshold) *dashboard.ThresholdsConfigBuilder {
	return dashboard.NewThresholdsConfigBuilder().Mode(dashboard.ThresholdsModeAbsolute).Steps(append([]dashboard.Threshold{{Color: base}}, thresholds...))
}

func row(d *dashboard.DashboardBuilder, title string, panels ...cog.Builder[dashboard.Panel]) {
	d.WithRow(dashboard.NewRowBuilder(title))
	for _, panel := range panels {
		d.WithPanel(panel)
	}
}

// The plots below are on both dashboards.

func (s source) omegas(q ...query) *timeseries.PanelBuilder {
	return s.plot("ω1 and ω2", "How strongly links persist (ω1), and never-linked pairs stay apart (ω2).", q...).Max(1)
}

func (s source) lambda(q ...query) *timeseries.PanelBuilder {
	return s.plot("λ", "How fast memory fades.", q...).Min(0)
}

func (s source) skill(q ...query) *timeseries.PanelBuilder {
	return s.plot("Skill", "The share of the baseline's log loss that each model removed. Below zero, the baseline did better.", q...).
		Unit("percentunit").AxisSoftMin(0).Thresholds(colours("transparent", dashboard.Threshold{Color: "red", Value: new(0.0)})).
		ThresholdsStyle(common.NewGraphThresholdsStyleConfigBuilder().Mode(common.GraphThresholdsStyleModeLine))
}

func (s source) links(q ...query) *timeseries.PanelBuilder {
	return s.plot("Links, expected and observed", "Among the pairs that could be forecast.", q...)
}

func (s source) newLinks(q ...query) *timeseries.PanelBuilder {
	return s.plot("New links, expected and observed", "Links between nodes that had never been linked.", q...).Min(0)
}

func (s source) logLoss(q ...query) *timeseries.PanelBuilder {
	return s.plot("Log loss", "In nats; lower is better.", q...).Min(0)
}

func (s source) surprise(q ...query) *timeseries.PanelBuilder {
	return s.plot("Surprise", "How far each snapshot departs from those before it, in robust standard deviations.", q...)
}

func (s source) size(q ...query) *timeseries.PanelBuilder {
	return s.plot("Size", "The nodes and links of each step.", q...).Min(0)
}

func (s source) nodeChurn(q ...query) *timeseries.PanelBuilder {
	return s.plot("Node churn", "Nodes that each step changed.", q...).Min(0)
}

func (s source) linkChurn(q ...query) *timeseries.PanelBuilder {
	return s.plot("Link churn", "Links that each step changed.", q...).Min(0)
}
