package metrics

import (
	"github.com/prometheus/client_golang/prometheus"

	"github.com/linkcast/linkcast/internal/store"
)

var databaseFailures = prometheus.NewDesc("linkcast_database_failures_total",
	"Reads and writes that Postgres failed, by cause, such as disk_full or read_only.", []string{"cause"}, nil)

// Database collects a store's failures.
type Database struct{ Store *store.Store }

// Describe implements prometheus.Collector.
func (Database) Describe(out chan<- *prometheus.Desc) { out <- databaseFailures }

// Collect implements prometheus.Collector.
func (d Database) Collect(out chan<- prometheus.Metric) {
	for cause, count := range d.Store.Failures() {
		out <- prometheus.MustNewConstMetric(databaseFailures, prometheus.CounterValue, float64(count), cause)
	}
}
