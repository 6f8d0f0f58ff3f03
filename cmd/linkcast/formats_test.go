package main

import (
	"path/filepath"
	"testing"

	"github.com/linkcast/linkcast/internal/servertest"
)

func TestAnImportGoesOnFromAnotherFormatOfTheSameLog(t *testing.T) {
	t.Parallel()
	run := against(t, servertest.Start(t))
	from := func(file string, flags ...string) invocation {
		return run(append([]string{"import", "../../internal/graphio/testdata/formats/" + file, "--window", "week", "--network", "log"}, flags...)...)
	}
	from("log.csv").want(0, "3 sent")
	from("duckdb.parquet").want(0, "format   Parquet", "0 sent")
	from("report-1904.xlsx", "--sheet", "Edges").want(0, "format   xlsx, header on line 3", "0 sent")
}

func TestABacktestOfAnExportEqualsThatOfItsLog(t *testing.T) {
	t.Parallel()
	run, log, export := against(t, servertest.Start(t)), tempFile(t, "mail.csv", mailLog(8)), filepath.Join(t.TempDir(), "mail.jsonl.gz")
	run("import", log, "--window", "1d", "--hold-back", "--keep-nodes", "--directed", "--network", "mail").want(0)
	run("export", export, "--network", "mail").want(0)
	want := invoke(t, "backtest", log, "--window", "1d", "--hold-back", "--keep-nodes", "--directed").want(0).out
	if got := invoke(t, "backtest", export).want(0, "an export of network", "adaptive").out; got != want {
		t.Errorf("the export gives\n%s\nand the log\n%s", got, want)
	}
	invoke(t, "backtest", export, "--window", "1d").want(exitFailure, "is an export")
	invoke(t, "backtest", export, "--weighted").want(exitFailure, "leave out")
}
