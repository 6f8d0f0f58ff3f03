package graphio

import (
	"fmt"
	"math/rand/v2"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/parquet-go/parquet-go"
)

type eventRow struct {
	Source string `parquet:"source,dict"`
	Target string `parquet:"target,dict"`
	Time   int64  `parquet:"time,timestamp(millisecond)"`
}

// eventLog has an event every three seconds among 50,000 nodes.
func eventLog(format string, rows int) string {
	rng, events := rand.New(rand.NewPCG(1, 0)), make([]eventRow, rows)
	for i := range events {
		events[i] = eventRow{fmt.Sprint("user", rng.IntN(50_000)), fmt.Sprint("user", rng.IntN(50_000)), 1.6e12 + 3000*int64(i)}
	}
	if format == "Parquet" {
		return parquetOf(events, parquet.Compression(&parquet.Snappy), parquet.MaxRowsPerRowGroup(1<<20))
	}
	var text strings.Builder
	text.WriteString("source,target,time\n")
	for _, e := range events {
		fmt.Fprintf(&text, "%s,%s,%s\n", e.Source, e.Target, time.UnixMilli(e.Time).UTC().Format(time.RFC3339))
	}
	return text.String()
}

// BenchmarkTenMillionRows reads a log into weeks. Its baseline is a tenth of the rows, so linear growth gives ratios of 10.
func BenchmarkTenMillionRows(b *testing.B) {
	for _, format := range []string{"CSV", "Parquet"} {
		b.Run(format, func(b *testing.B) {
			measure := func(file string) (seconds, allocated float64) {
				var before, after runtime.MemStats
				runtime.GC()
				runtime.ReadMemStats(&before)
				start := time.Now()
				must(ReadSeries([]Source{ReaderSource("", strings.NewReader(file))}, Options{Window: "week"}))
				runtime.ReadMemStats(&after)
				return time.Since(start).Seconds(), float64(after.TotalAlloc - before.TotalAlloc)
			}
			tenth, whole := eventLog(format, 1e6), eventLog(format, 1e7)
			for b.Loop() {
				tenthSeconds, tenthBytes := measure(tenth)
				seconds, allocated := measure(whole)
				b.ReportMetric(seconds, "read-s")
				b.ReportMetric(seconds/tenthSeconds, "time/tenth")
				b.ReportMetric(allocated/tenthBytes, "allocated/tenth")
			}
			b.ReportMetric(0, "ns/op")
		})
	}
}
