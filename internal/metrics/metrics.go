// Package metrics defines every metric that the server exports. Names and
// labels are part of the interface, so they are never changed. No label takes
// a value from a request, except the names of networks and their watched pairs,
// both of which are limited in number.
package metrics

import (
	"strconv"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/promauto"

	"github.com/linkcast/linkcast/internal/store"
)

var (
	requestBuckets = []float64{.0001, .00025, .001, .0025, .01, .025, .1, .25, 1, 2.5, 10, 30}
	stepBuckets    = []float64{.001, .003, .01, .03, .1, .3, 1, 3, 10, 30, 100, 300}
)

// Activity counts what this server does: requests and steps.
type Activity struct {
	requests       *prometheus.CounterVec
	requestSeconds *prometheus.HistogramVec
	steps          *prometheus.CounterVec
	stepSeconds    prometheus.Histogram
	stageSeconds   *prometheus.HistogramVec
}

// NewActivity registers the metrics of requests and steps.
func NewActivity(registry prometheus.Registerer) *Activity {
	with := promauto.With(registry)
	a := &Activity{
		requests: with.NewCounterVec(prometheus.CounterOpts{
			Name: "linkcast_http_requests_total",
			Help: "Requests answered, by method, route pattern and status.",
		}, []string{"method", "route", "status"}),
		requestSeconds: with.NewHistogramVec(prometheus.HistogramOpts{
			Name:    "linkcast_http_request_duration_seconds",
			Help:    "Time from a request's header to the end of its answer.",
			Buckets: requestBuckets,
		}, []string{"method", "route"}),
		steps: with.NewCounterVec(prometheus.CounterOpts{
			Name: "linkcast_steps_total",
			Help: "Steps that this server finished, by status: ready or failed.",
		}, []string{"status"}),
		stepSeconds: with.NewHistogram(prometheus.HistogramOpts{
			Name:    "linkcast_step_duration_seconds",
			Help:    "Time that this server took over each step.",
			Buckets: stepBuckets,
		}),
		stageSeconds: with.NewHistogramVec(prometheus.HistogramOpts{
			Name:    "linkcast_step_stage_duration_seconds",
			Help:    "Time in each stage of a step: load, embed, rebuild, pairs, fit, update, score, learn, commit.",
			Buckets: stepBuckets,
		}, []string{"stage"}),
	}
	for _, status := range []store.Status{store.Ready, store.Failed} {
		a.steps.WithLabelValues(string(status)) // at zero, so that the first counts as an increase
	}
	return a
}

// RequestFinished counts a request. Method and route must come from closed sets.
func (a *Activity) RequestFinished(method, route string, status int, took time.Duration) {
	a.requests.WithLabelValues(method, route, strconv.Itoa(status)).Inc()
	a.requestSeconds.WithLabelValues(method, route).Observe(took.Seconds())
}

// StageFinished implements service.Observer.
func (a *Activity) StageFinished(_, stage string, took time.Duration) {
	a.stageSeconds.WithLabelValues(stage).Observe(took.Seconds())
}

// StepFinished implements service.Observer.
func (a *Activity) StepFinished(status store.Status, took time.Duration) {
	a.steps.WithLabelValues(string(status)).Inc()
	a.stepSeconds.Observe(took.Seconds())
}
