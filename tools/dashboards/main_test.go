package main

import (
	"bytes"
	"encoding/json"
	"os"
	"testing"

	"github.com/grafana/grafana-foundation-sdk/go/cog"
	"github.com/grafana/grafana-foundation-sdk/go/dashboard"
	"github.com/grafana/grafana-foundation-sdk/go/prometheus"
	"github.com/grafana/grafana-foundation-sdk/go/stat"
	"github.com/grafana/grafana-foundation-sdk/go/timeseries"
	"github.com/grafana/grafana-foundation-sdk/go/trend"
)

// validate refuses unknown fields, missing ones and values out of range, in the options of panels too.
func validate(content []byte) error {
	// The SDK reports success with an empty list of errors, which is not nil.
	if err := new(dashboard.Dashboard).UnmarshalJSONStrict(content); err != nil && err.Error() != "" {
		return err
	}
	var d dashboard.Dashboard
	if err := json.Unmarshal(content, &d); err != nil {
		return err
	}
	return d.Validate()
}

func TestTheCommittedDashboardsAreCurrentAndStrictlyValid(t *testing.T) {
	plugins := cog.NewRuntime()
	plugins.RegisterPanelcfgVariant(stat.VariantConfig())
	plugins.RegisterPanelcfgVariant(timeseries.VariantConfig())
	plugins.RegisterPanelcfgVariant(trend.VariantConfig())
	plugins.RegisterDataqueryVariant(prometheus.VariantConfig())
	for file, builder := range dashboards {
		committed, err := os.ReadFile("../../deploy/grafana/dashboards/" + file)
		if err != nil {
			t.Fatal(err)
		}
		if current, err := render(builder()); err != nil || !bytes.Equal(current, committed) {
			t.Errorf("%s is out of date (%v); run: go generate -C tools ./dashboards", file, err)
		}
		if err := validate(committed); err != nil {
			t.Errorf("%s: %v", file, err)
		}
		for _, field := range []string{`"gridPos"`, `"lineWidth"`, `"showLegend"`} {
			if validate(bytes.ReplaceAll(committed, []byte(field), []byte(`"misspelt"`))) == nil {
				t.Errorf("%s passes with %s misspelt", file, field)
			}
		}
	}
}
