package main

import (
	"cmp"
	"os"
	"regexp"
	"strings"
	"time"

	"github.com/linkcast/linkcast/client"
	"github.com/linkcast/linkcast/internal/forecast"
	"github.com/linkcast/linkcast/internal/graphio"
	"github.com/linkcast/linkcast/internal/version"
)

// tableFlags say how to read one edge list. Each is needed only where a file does not tell.
type tableFlags struct {
	Columns        string `group:"Reading files" placeholder:"ROLES" help:"What each column is: source, target, time, clock, end, step, weight, action, or - to skip it. Or by heading: source=From,target=To."`
	Separator      string `group:"Reading files" placeholder:"NAME" help:"space, tab, comma, semicolon, bar, or one character."`
	Header         string `group:"Reading files" placeholder:"yes|no" help:"Whether the first row names the columns."`
	SkipLines      int    `group:"Reading files" placeholder:"N" help:"Lines to pass over at the top of each file."`
	Encoding       string `group:"Reading files" placeholder:"NAME" help:"Such as windows-1251 or shift_jis."`
	Sheet          string `group:"Reading files" placeholder:"NAME" help:"The sheet of a workbook, where several could hold the edges."`
	Comments       string `group:"Reading files" placeholder:"none" help:"Read lines that start with # or % as rows."`
	Split          string `group:"Reading files" placeholder:"CHAR" help:"What separates several ends in one cell, as in a list of recipients."`
	SkipZero       bool   `group:"Reading files" help:"Leave out the rows whose value says that there is no link, such as 0 or NA."`
	SkipIncomplete bool   `group:"Reading files" help:"Leave out the rows that lack an end, rather than refuse the file."`
	Legacy         bool   `group:"Reading files" help:"Read files as the first release did, where that has been corrected."`
	Bipartite      bool   `group:"Reading files" help:"Sources and targets are different kinds of thing: name them left:ID and right:ID. A new network is then two-sided."`
}

func (f tableFlags) options() graphio.Options {
	return graphio.Options{
		Columns: f.Columns, Separator: f.Separator, Header: f.Header, SkipLines: f.SkipLines,
		Encoding: f.Encoding, Sheet: f.Sheet, Bipartite: f.Bipartite, AsFlags: true,
		Comments: f.Comments, Split: f.Split, SkipZero: f.SkipZero, SkipIncomplete: f.SkipIncomplete, Legacy: f.Legacy,
	}
}

// fileFlags say how to read files as a series. Embed them with `embed:""`.
type fileFlags struct {
	Window     string `group:"Cutting into steps" placeholder:"LENGTH" predictor:"window" help:"Rows are events: cut them into windows such as 1h or 7d from the first one, or by calendar day, week, month, quarter or year."`
	Start      string `group:"Cutting into steps" placeholder:"TIME" help:"Open the first window here, and leave out earlier events."`
	TimeZone   string `group:"Cutting into steps" placeholder:"ZONE" help:"For windows, and for times that name none, such as Europe/Berlin (default: UTC)."`
	DateOrder  string `group:"Cutting into steps" placeholder:"dmy|mdy|ymd" help:"How to read a date such as 02/03/2026."`
	TimeUnit   string `group:"Cutting into steps" placeholder:"UNIT" help:"Of numeric times: s, ms, us, ns, m, h, d, year, excel, yyyymmdd, yyyymm, yyyyq or yyyyww."`
	Cumulative bool   `group:"Cutting into steps" help:"Each step also holds the links of all earlier steps."`
	HoldBack   bool   `group:"Cutting into steps" help:"Leave out a last window that is cut short."`
	KeepGaps   bool   `group:"Cutting into steps" help:"Accept a run of empty steps far longer than the rest of the series."`

	Table tableFlags `embed:""`
}

func (f fileFlags) options() graphio.Options {
	o := f.Table.options()
	o.Window, o.Start, o.TimeZone, o.DateOrder, o.TimeUnit = f.Window, f.Start, f.TimeZone, f.DateOrder, f.TimeUnit
	o.Cumulative, o.HoldBack, o.KeepGaps = f.Cumulative, f.HoldBack, f.KeepGaps
	return o
}

// settingFlags are a network's settings. Embed them with `embed:""`.
type settingFlags struct {
	KeepNodes          *bool    `group:"Network settings" help:"A node once seen stays present: right for mail, calls and trades."`
	Directed           *bool    `group:"Network settings" help:"An edge leads from its source to its target: who writes to whom."`
	Weighted           *bool    `group:"Network settings" help:"Edges weigh what a column says, or else the count of their rows."`
	Model              *string  `group:"Network settings" placeholder:"NAME" predictor:"model" help:"closed_form (default) or adaptive."`
	Fit                *string  `group:"Network settings" placeholder:"NAME" help:"predictive (default) or paper."`
	EWMABeta           *float64 `group:"Network settings" placeholder:"X" name:"ewma-beta" help:"Weight of the newest step's geometry, in (0, 1] (default: 0.3, or 0.01 with --fit paper)."`
	ParameterSmoothing *float64 `group:"Network settings" placeholder:"X" help:"Weight of the newest fit, in (0, 1] (default: 0.25)."`
	NewLinkTemperature *string  `group:"Network settings" placeholder:"NAME" help:"one (default) or snapshot."`
	Omega1             *float64 `group:"Network settings" placeholder:"X" name:"omega1" help:"Pin this parameter, with --omega2 and --lambda, instead of fitting them."`
	Omega2             *float64 `group:"Network settings" placeholder:"X" name:"omega2" help:"See --omega1."`
	Lambda             *float64 `group:"Network settings" placeholder:"X" help:"See --omega1."`
}

// request returns the settings that were given; Resolve checks and completes them.
func (f settingFlags) request() forecast.SettingsRequest {
	c := forecast.SettingsRequest{
		Fit: f.Fit, EWMABeta: f.EWMABeta, ParameterSmoothing: f.ParameterSmoothing,
		NewLinkTemperature: f.NewLinkTemperature, KeepNodes: f.KeepNodes, Model: (*forecast.ModelName)(f.Model),
		Directed: f.Directed, Weighted: f.Weighted,
	}
	if pinned := (forecast.PinnedParameters{Omega1: f.Omega1, Omega2: f.Omega2, Lambda: f.Lambda}); pinned != (forecast.PinnedParameters{}) {
		c.Parameters = &pinned
	}
	return c
}

// forNewNetwork returns the settings of a network that is made from files, which --bipartite is one of.
func (f settingFlags) forNewNetwork(reading fileFlags) forecast.SettingsRequest {
	request := f.request()
	if reading.Table.Bipartite {
		request.Bipartite = new(true)
	}
	return request
}

const (
	defaultServer = "http://127.0.0.1:8080"
	neverRetry    = -1 // as a client's RetryFor
)

// serverFlags say which server to call.
type serverFlags struct {
	Server   string        `group:"Server" env:"LINKCAST_SERVER" default:"${server}" placeholder:"URL" help:"The server's address (default: ${default})."`
	Token    string        `group:"Server" env:"LINKCAST_TOKEN" help:"Bearer token, if the server wants one."`
	RetryFor time.Duration `group:"Server" env:"LINKCAST_RETRY_FOR" default:"2m" placeholder:"TIME" help:"How long to keep trying while the server is busy or away (default: ${default})."`
}

func (f serverFlags) connect(con *console) (*client.Client, error) {
	return client.New(client.Config{
		Server: f.Server, Token: f.Token, UserAgent: "linkcast/" + version.String(), RetryFor: cmp.Or(f.RetryFor, neverRetry),
		OnRetry:    func(cause error) { con.warn("%v; trying again for up to %v", cause, f.RetryFor) },
		OnWaiting:  func(reason string) { con.warn("%s", reason) },
		OnProgress: con.stepProgress,
	})
}

// call connects for the time of some requests, and adds the remedy to their failure.
func (f serverFlags) call(con *console, requests func(*client.Client) error) error {
	api, err := f.connect(con)
	if err != nil {
		return err
	}
	defer api.Close()
	return f.withRemedy(requests(api))
}

// asFlags returns what another command needs to reach the same server. It never shows the token.
func (f serverFlags) asFlags() string {
	if f.Server == cmp.Or(os.Getenv("LINKCAST_SERVER"), defaultServer) {
		return ""
	}
	return " --server " + shellWord(f.Server)
}

var plainWord = regexp.MustCompile(`^[\w./:-]+$`)

// shellWord quotes text for a shell, where it needs that.
func shellWord(text string) string {
	if plainWord.MatchString(text) {
		return text
	}
	return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'"
}
