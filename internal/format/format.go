// Package format lists every version of every stored format in one table, each
// with its migration: what this release does with data of that version.
//
// To change a format, add a named version and its row, and give the row before
// it a migration. Rows are never removed, since what a release has stored every
// later one must open. The schema's own versions are the files in migrations/.
package format

import "fmt"

// Kind is a stored format. Each numbers its versions on its own.
type Kind string

// The stored formats. docs/storage.md specifies them.
const (
	Blob       Kind = "blob"              // the envelope of every binary column
	ModelState Kind = "model state"       // what the models carry to the next step
	Warning    Kind = "warning"           // within a report or an intake; its JSON type tells its version
	Export     Kind = "export"            // the file that holds one network
	Writer     Kind = "writer checkpoint" // the state of all pairs, which saves rebuilding it
	Checkpoint Kind = "checkpoint"        // a view in one piece, which saves replaying its steps

	AdaptivePart  Kind = "adaptive part"  // of the model state: what the adaptive model has learned of the next step
	BaselinePart  Kind = "baseline part"  // of the model state: the baseline's counts
	HorizonsPart  Kind = "horizons part"  // of the model state: what the adaptive model has learned of further horizons
	DirectionPart Kind = "direction part" // of the model state: what the direction stage has learned
	WeightPart    Kind = "weight part"    // of the model state: what the weight stage has learned
	OutlookPart   Kind = "outlook part"   // of the model state: how a model's totals and its forecasts for nodes have fared
)

// The versions. A number is stored, so it never changes.
const (
	BlobZstd     = 1
	BlobWithKind = 2

	StateShortlist = 1
	StateRawModel  = 2
	StateParts     = 3

	WarningText     = 1
	WarningWithCode = 2

	ExportJSONLines   = 1
	ExportWithPeriods = 2

	CheckpointView = 1

	WriterTriangles = 1

	AdaptivePositional   = 0 // has no header, but its first number is always 0
	AdaptiveNamed        = 1
	BaselineCounts       = 1
	HorizonEstimators    = 1
	DirectionRegressions = 1
	WeightQuantiles      = 1
	OutlookRecord        = 1
)

// Migration is what a release does with data of some version.
type Migration int

const (
	// Read means that the decoder takes it as it is.
	Read Migration = iota + 1
	// Convert means that the decoder converts it to a later version, in memory
	// and without loss. The stored bytes stay as they are.
	Convert
	// Relearn means that it is served until the network's next step. Before that
	// step, a job computes its replacement from the stored snapshots.
	Relearn
	// Discard means that it is a cache, which is ignored and later replaced.
	Discard
)

// Version is one row of the table.
type Version struct {
	Kind      Kind
	Number    int
	Migration Migration
	Holds     string // what sets it apart from the version before
}

var versions = []Version{
	{Blob, BlobZstd, Read, "one zstd frame with its checksum"},
	{Blob, BlobWithKind, Read, "a snapshot followed by its directions, weights and sides; plain ones stay at 1"},

	{ModelState, StateShortlist, Convert, "the closed form's likeliest new links"},
	{ModelState, StateRawModel, Convert, "the same, then the adaptive model's coefficients by position"},
	{ModelState, StateParts, Read, "named parts, each in a format that its model versions"},

	{Warning, WarningText, Convert, "a string, which may name a route"},
	{Warning, WarningWithCode, Read, "an object with a code and a message, which names none"},

	{Export, ExportJSONLines, Convert, "a header line, then one line of JSON for each snapshot"},
	{Export, ExportWithPeriods, Read, "the same with periods, directions, weights and sides; for version 1, labels tell the periods"},

	{Checkpoint, CheckpointView, Read, "settings, newest report and state, ids, trajectories and links, in checksummed blocks"},

	{Writer, WriterTriangles, Read, "each triangle's nodes, table of initial C and rows, in checksummed blocks"},

	{AdaptivePart, AdaptivePositional, Convert, "coefficients by position, as in model state 2"},
	{AdaptivePart, AdaptiveNamed, Read, "the same after a list of their features' names and versions"},
	{BaselinePart, BaselineCounts, Read, "faded counts of pairs and links by class, for the next step and the horizons 4 and 12"},
	{HorizonsPart, HorizonEstimators, Read, "logistic regressions with their features' names, class rates, and the losses of the mixtures"},
	{DirectionPart, DirectionRegressions, Read, "logistic regressions with their features' names, and the losses of the counted shares' settings"},
	{WeightPart, WeightQuantiles, Read, "quantile regressions with their features' names, and the stretches that recent weights needed"},
	{OutlookPart, OutlookRecord, Read, "recent totals as expected and as observed, and the regressions and mixtures for the chance that a node is active"},
}

// Find returns the row of a version. It fails for one that only a later release knows.
func Find(kind Kind, number int) (Version, error) {
	for _, v := range versions {
		if v.Kind == kind && v.Number == number {
			return v, nil
		}
	}
	return Version{}, fmt.Errorf("the %s has version %d, which only a later release reads", kind, number)
}

// Check is Find for a caller that needs only the refusal.
func Check(kind Kind, number int) error {
	_, err := Find(kind, number)
	return err
}
