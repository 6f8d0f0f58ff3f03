// Command dashboards writes the Grafana dashboards to the folder that it is given.
package main

//go:generate go run . ../../deploy/grafana/dashboards

import (
	"bytes"
	"encoding/json"
	"log"
	"os"
	"path/filepath"

	"github.com/grafana/grafana-foundation-sdk/go/dashboard"
)

var dashboards = map[string]func() *dashboard.DashboardBuilder{"linkcast.json": live, "history.json": history}

func main() {
	if len(os.Args) != 2 {
		log.Fatal("usage: dashboards FOLDER")
	}
	for file, builder := range dashboards {
		content, err := render(builder())
		if err == nil {
			err = os.WriteFile(filepath.Join(os.Args[1], file), content, 0o644)
		}
		if err != nil {
			log.Fatalf("%s: %v", file, err)
		}
	}
}

func render(builder *dashboard.DashboardBuilder) ([]byte, error) {
	built, err := builder.Tags([]string{"linkcast"}).Tooltip(dashboard.DashboardCursorSyncCrosshair).Build()
	if err != nil {
		return nil, err
	}
	for i, item := range built.Panels { // links to a panel need its id
		if item.RowPanel != nil {
			item.RowPanel.Id = uint32(i + 1)
			item.RowPanel.Panels = []dashboard.Panel{}
		} else {
			item.Panel.Id = new(uint32(i + 1))
		}
	}
	var content bytes.Buffer
	encoder := json.NewEncoder(&content)
	encoder.SetIndent("", "  ")
	err = encoder.Encode(built)
	return content.Bytes(), err
}
