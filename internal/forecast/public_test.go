package forecast

import (
	"testing"

	"github.com/linkcast/linkcast/internal/graph"
	"github.com/linkcast/linkcast/internal/graphio"
	"github.com/linkcast/linkcast/internal/testenv"
)

// publicSeries is one of the rows of docs/accuracy.md.
type publicSeries struct {
	file      string
	options   graphio.Options
	keepNodes bool
	quick     bool // it is run in CI, and not only in the long form
}

var allPublicSeries = []publicSeries{
	{file: "series/factory-email-weekly.txt.gz", keepNodes: true, quick: true},
	{file: "series/collegemsg-weekly.txt.gz", keepNodes: true},
	{file: "raw/agtpa-trade.csv.gz", options: graphio.Options{Window: "year"}, keepNodes: true, quick: true},
	{file: "raw/refugee-flows.csv.gz", options: graphio.Options{Window: "year"}, keepNodes: true},
	{file: "raw/bayarea-bike-2014.csv.gz", options: graphio.Options{Window: "7d", HoldBack: true}, keepNodes: true, quick: true},
	{file: "raw/fb-forum.edges.gz", options: graphio.Options{Window: "7d", HoldBack: true, Bipartite: true, Kind: graph.Kind{Bipartite: true}}, keepNodes: true, quick: true},
	{file: "raw/HighSchool2013_proximity_net.csv.gz", options: graphio.Options{Window: "1h"}, keepNodes: true},
	{file: "raw/hospital_lyon_contacts.dat.gz", options: graphio.Options{Window: "4h"}, keepNodes: true, quick: true},
	{file: "raw/atop-alliances.csv.gz", options: graphio.Options{Window: "year"}},
	{file: "raw/ml_CanParl.csv.gz", options: graphio.Options{Window: "365d", TimeUnit: "s"}},
	{file: "raw/au-air-routes-monthly.csv.gz", options: graphio.Options{Window: "month"}, keepNodes: true},
	{file: "series/bitcoin-alpha-cumulative.txt.gz", keepNodes: true},
	{file: "series/email-eu-weekly.txt.gz", keepNodes: true},
	{file: "series/as-weekly.txt.gz"},
}

// read returns the snapshots, and the settings of an adaptive network for them.
func (p publicSeries) read(tb testing.TB) (snapshots []*graph.Snapshot, settings Settings) {
	tb.Helper()
	series, err := graphio.ReadPaths([]string{testenv.Data(tb, p.file)}, p.options)
	if err != nil {
		tb.Fatal(err)
	}
	for step := range series.All() {
		snapshots = append(snapshots, step.Snapshot)
	}
	settings = settingsOf(Adaptive, p.options.Kind)
	settings.KeepNodes = p.keepNodes
	return snapshots, settings
}
