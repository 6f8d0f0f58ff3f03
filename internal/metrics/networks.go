package metrics

import (
	"slices"

	"github.com/prometheus/client_golang/prometheus"

	"github.com/linkcast/linkcast/internal/forecast"
	"github.com/linkcast/linkcast/internal/service"
)

// What a scrape holds at its peak: about so many series, of so many bytes each while they are gathered.
const (
	serverSeries  = 1000
	networkSeries = 66
	seriesBytes   = 700
)

var (
	buildInfo     = prometheus.NewDesc("linkcast_build_info", "Always 1; the label is the release.", []string{"version"}, nil)
	databaseUp    = prometheus.NewDesc("linkcast_database_up", "1 while this server can reach Postgres.", nil, nil)
	memoryBudget  = prometheus.NewDesc("linkcast_memory_budget_bytes", "Memory that networks, steps and requests may take together.", nil, nil)
	memoryUsed    = prometheus.NewDesc("linkcast_memory_used_bytes", "Estimated use of the budget, by holder: views, writers, scrapes or leases.", []string{"holder"}, nil)
	memoryWaiting = prometheus.NewDesc("linkcast_memory_waiting", "Requests and steps that wait for room in the budget.", nil, nil)
	evictions     = prometheus.NewDesc("linkcast_memory_evictions_total", "Views that were dropped from memory to make room.", nil, nil)

	loaded           = perNetwork("loaded", "1 if this server can serve the network, from memory or by loading it.")
	inMemory         = perNetwork("in_memory", "1 if this server has the network in memory.")
	waitingForMemory = perNetwork("waiting_for_memory", "1 while a step is pending for want of memory.")
	relearningLeft   = perNetwork("relearning_steps_left", "Steps still to be computed again, as after a change of settings.")
	relearningFailed = perNetwork("relearning_failed", "1 while a failure holds that up.")
	step             = perNetwork("step", "The newest step that forecasts reflect.")
	pendingSteps     = perNetwork("pending_steps", "Snapshots that are stored and wait to be computed.")
	failedSteps      = perNetwork("failed_steps", "1 while a failed step holds the network up.")
	lastSnapshot     = perNetwork("last_snapshot_timestamp_seconds", "When the newest snapshot was received.")
	usualInterval    = perNetwork("snapshot_interval_seconds", "Median of the recent gaps of a minute or more between snapshots; 0 until there are two.")
	viewBytes        = perNetwork("view_bytes", "Estimated memory of what forecasts are served from.")

	nodes         = perNetwork("nodes", "Nodes present at the newest step.")
	edges         = perNetwork("edges", "Links at the newest step.")
	nodeChanges   = perNetwork("node_changes", "Nodes that the newest step changed: arrived or left.", "change")
	linkChanges   = perNetwork("link_changes", "Links that the newest step changed: new, returning or ended.", "change")
	omega1        = perNetwork("omega1", "Served omega1: how strongly links persist.")
	omega2        = perNetwork("omega2", "Served omega2: how strongly never-linked pairs stay apart.")
	lambda        = perNetwork("lambda", "Served lambda: how fast memory fades.")
	memoryHorizon = perNetwork("memory_horizon_steps", "Age at which a link weighs a hundredth of the newest; +Inf at lambda 0.")
	temperature   = perNetwork("temperature", "Temperature of the newest embedding.")
	estimated     = perNetwork("estimated", "1 if fit and scores come from a sample of the never-linked pairs.")
	surprise      = perNetwork("surprise", "How far the newest snapshot departs from recent ones, in robust standard deviations.")
	surprising    = perNetwork("surprising", "1 if the newest snapshot was reported as surprising.")

	logLoss          = perNetwork("log_loss", "Log loss of the forecasts for the newest step, in nats.", "model")
	skill            = perNetwork("skill", "Share of the baseline's log loss that the model removed at the newest step.", "model")
	expectedLinks    = perNetwork("expected_links", "Links that the model expected at the newest step.", "model")
	expectedNewLinks = perNetwork("expected_new_links", "First-time links that the model expected at the newest step.", "model")
	baselineLogLoss  = perNetwork("baseline_log_loss", "Log loss of the baseline at the newest step, in nats.")
	observedLinks    = perNetwork("observed_links", "Links among the scored pairs at the newest step.")
	observedNewLinks = perNetwork("observed_new_links", "First-time links among the scored pairs at the newest step.")

	watched = prometheus.NewDesc("linkcast_watched_pair_probability", "Probability of a link at the next step, for each pair on a watch list.",
		[]string{"network", "source", "target"}, nil)
)

func perNetwork(name, help string, labels ...string) *prometheus.Desc {
	return prometheus.NewDesc("linkcast_network_"+name, help, append([]string{"network"}, labels...), nil)
}

// Networks collects the state of a service at each scrape, so that a deleted
// network's series end. Replicas export the same values for a network.
type Networks struct {
	Service *service.Service
	Version string
}

// Describe sends nothing, as the series come and go with the networks.
func (Networks) Describe(chan<- *prometheus.Desc) {}

// Collect implements prometheus.Collector.
func (n Networks) Collect(out chan<- prometheus.Metric) {
	g, use := gauges{out: out}, n.Service.MemoryUse()
	g.set(buildInfo, 1, n.Version)
	g.flag(databaseUp, n.Service.DatabaseUp())
	g.set(memoryBudget, float64(use.Limit))
	g.set(memoryUsed, float64(use.Views), "views")
	g.set(memoryUsed, float64(use.Writers), "writers")
	g.set(memoryUsed, float64(use.Leases), "leases")
	g.set(memoryUsed, float64(use.Scrapes), "scrapes")
	g.set(memoryWaiting, float64(use.Waiting))
	out <- prometheus.MustNewConstMetric(evictions, prometheus.CounterValue, float64(use.Evictions))
	for _, state := range n.Service.Known() {
		g := gauges{out: out, labels: []string{state.Name}}
		g.progress(state)
		if state.Report != nil {
			g.set(viewBytes, float64(state.ViewBytes))
			g.report(state.Report)
			g.scores(state.Report)
		}
		for _, pair := range state.WatchedPairs() {
			g.set(watched, pair.Probability, pair.Source, pair.Target)
		}
	}
}

// gauges sends gauges whose first labels are the same.
type gauges struct {
	out    chan<- prometheus.Metric
	labels []string
}

func (g gauges) set(desc *prometheus.Desc, value float64, labels ...string) {
	g.out <- prometheus.MustNewConstMetric(desc, prometheus.GaugeValue, value, slices.Concat(g.labels, labels)...)
}

func (g gauges) flag(desc *prometheus.Desc, set bool) {
	if set {
		g.set(desc, 1)
	} else {
		g.set(desc, 0)
	}
}

func (g gauges) progress(state *service.State) {
	g.flag(loaded, state.Err == nil)
	g.set(step, float64(state.Ready.Step))
	g.set(pendingSteps, float64(state.Pending()))
	g.flag(failedSteps, state.Failure != "")
	g.flag(inMemory, state.InMemory())
	r := state.Relearning
	g.flag(waitingForMemory, state.NeedsBytes > 0 || r != nil && r.NeedsBytes > 0)
	g.set(relearningLeft, float64(state.RelearningLeft()))
	g.flag(relearningFailed, r != nil && r.Failure != "")
	if state.LastStep > 0 {
		g.set(lastSnapshot, float64(state.LastArrival.Unix()))
		g.set(usualInterval, state.UsualInterval.Seconds())
	}
}

func (g gauges) report(r *forecast.Report) {
	g.set(nodes, float64(r.Nodes))
	g.set(edges, float64(r.Edges))
	g.set(nodeChanges, float64(r.Changes.NodesArrived), "arrived")
	g.set(nodeChanges, float64(r.Changes.NodesLeft), "left")
	g.set(linkChanges, float64(r.Changes.LinksNew), "new")
	g.set(linkChanges, float64(r.Changes.LinksReturning), "returning")
	g.set(linkChanges, float64(r.Changes.LinksEnded), "ended")
	g.set(omega1, r.Parameters.Omega1)
	g.set(omega2, r.Parameters.Omega2)
	g.set(lambda, r.Parameters.Lambda)
	g.set(memoryHorizon, r.Parameters.MemoryHorizon())
	g.set(temperature, r.Embedding.Temperature)
	g.flag(estimated, r.Estimated)
	g.flag(surprising, r.Surprise != nil && r.Surprise.Surprising)
	if r.Surprise != nil {
		g.set(surprise, r.Surprise.Score)
	}
}

func (g gauges) scores(r *forecast.Report) {
	if r.Score == nil {
		return
	}
	g.set(baselineLogLoss, r.Score.BaselineLogLoss)
	g.set(observedLinks, float64(r.Score.ObservedLinks))
	g.set(observedNewLinks, float64(r.Score.ObservedNewLinks))
	for model, score := range r.Scores {
		g.set(logLoss, score.LogLoss, string(model))
		g.set(skill, score.Skill, string(model))
		g.set(expectedLinks, score.ExpectedLinks, string(model))
		g.set(expectedNewLinks, score.ExpectedNewLinks, string(model))
	}
	for _, h := range r.Horizons {
		g.horizonScores(h)
	}
}

// ScrapeBytes estimates the memory that one scrape takes. It is at most half the
// budget, so that a server is never too full to be observed.
func ScrapeBytes(s *service.Service) int64 {
	series := serverSeries
	for _, state := range s.Known() {
		series += networkSeries + len(state.Watch)
	}
	return min(int64(series)*seriesBytes, s.MemoryUse().Limit/2)
}
