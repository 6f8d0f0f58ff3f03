package wire

import (
	"github.com/linkcast/linkcast/client"
	"github.com/linkcast/linkcast/internal/graphio"
)

// Reading converts the account of how files were read.
func Reading(r graphio.Reading) client.Reading {
	return client.Reading{
		Files: each(r.Files, fileReading), Rows: r.Rows, StepsFrom: r.StepsFrom,
		TimeFormat: r.TimeFormat, TimeZone: r.TimeZone, Window: r.Window, Notes: r.Notes,
		SuggestedWindow: r.SuggestedWindow, SuggestedSettings: each(r.SuggestedSettings, suggestedSetting), Corrected: r.Corrected,
	}
}

func suggestedSetting(s graphio.SuggestedSetting) client.SuggestedSetting {
	return client.SuggestedSetting{Name: s.Name, Reason: s.Reason}
}

func fileReading(f graphio.FileReading) client.FileReading {
	return client.FileReading{
		Name: f.Name, Format: f.FormatName, Compression: f.Compression, Encoding: f.Encoding, Separator: f.Separator,
		HeaderLine: f.HeaderLine, Columns: each(f.Columns, column), Rows: f.Rows, Embedding: f.Embedding,
	}
}

func column(c graphio.Column) client.Column { return client.Column{Name: c.Name, Role: string(c.Role)} }

// SeriesSummary converts the summary of a series.
func SeriesSummary(s graphio.Summary) client.SeriesSummary {
	return client.SeriesSummary{
		Steps: s.Steps, FirstLabel: s.FirstLabel, LastLabel: s.LastLabel, Nodes: s.Nodes, MinEdges: s.MinEdges, MaxEdges: s.MaxEdges,
		Dropped: Dropped(s.Dropped), CutShort: s.CutShort, NodesComeAndGo: s.NodesComeAndGo,
	}
}
