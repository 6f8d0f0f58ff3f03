package wire

import (
	"github.com/linkcast/linkcast/client"
	"github.com/linkcast/linkcast/internal/period"
	"github.com/linkcast/linkcast/internal/verdict"
)

// Verdict words a verdict on a network whose steps are as long as the given one, which may be undated.
func Verdict(v verdict.Verdict, step period.Period) client.Verdict {
	level, title := v.Summary()
	return client.Verdict{Level: string(level), Title: title, Text: v.Text(step.Unit()), Steps: v.Steps, Skill: v.Skill, Wins: v.Wins}
}
