package service

import "time"

const (
	// refreshTimeout is how long a read that could be answered from memory waits for newer facts.
	refreshTimeout = time.Second
	// minStepTimeout is how long a read waits for the step that it names. The API documents it.
	minStepTimeout = 5 * time.Second
	// reloadInterval is the time between tries at a network that could not be loaded.
	reloadInterval = 30 * time.Second
	// preloadInterval is the time between looks for networks that could be in memory and are not.
	preloadInterval = time.Second
	// timeSlice is how long a worker keeps starting steps of one network before others get their chance.
	timeSlice = 2 * time.Second
	// progressInterval is the time between announcements of a step's progress to the other servers. The API documents it.
	progressInterval = time.Second
	// progressLifetime is how long one is believed, so that the step of a server that has died does not seem to run on.
	progressLifetime = 5 * progressInterval
)

const (
	// idleBeforePreparing is how long a view must have been the newest before its likeliest new links are sought unasked.
	idleBeforePreparing = time.Second
	// minPreparedNodes leaves smaller networks to their first reader, who waits for a few tenths of a second at most.
	minPreparedNodes = 5000
)

// MaxAttempts is how often a step may be cut off, as by a crash, before it is
// taken for the cause and fails.
const MaxAttempts = 10

// MaxWatched bounds a network's watch list, each pair of which is a series in the metrics.
const MaxWatched = 100

// Estimates of memory, in bytes, from the sizes of the structures that they stand for.
const (
	decodedNodeBytes = 160  // a node of a decoded snapshot, with its id and coordinates
	decodedEdgeBytes = 16   // an edge, and its stored form
	sideBytes        = 64   // an id and its side in a map, besides its text
	recordBytes      = 5000 // a step's record and report, and the copy that is sent
	viewBytesPerItem = 12   // what a node or edge of a queued snapshot will add to its view
)

// replayPeak is the most that a view takes while it is replayed, as a multiple of its
// size. It was 1.1 to 1.8 on simulated networks whose links last, and 2.5 where they churn.
const replayPeak = 2.5

// What a ranking allocates, as measured on simulated networks of 20,000 nodes.
const (
	rankingBytes    = 200_000 // for its first 2,000 rows, and those on their way to it
	rankedNodeBytes = 300     // for each present node, to find candidates for new links
)

// A replay decodes up to maxReadAhead steps beyond the next, as far as they fit
// in a share of the budget. More were no faster on the public networks.
const (
	maxReadAhead   = 3
	readAheadShare = 16
)

// A checkpoint is written once the steps since the last are a share of all steps, and at least a
// minimum. So a load replays at most that share, and all checkpoints ever written come to about checkpointShare times the newest.
const (
	checkpointShare      = 8
	minViewCheckpointGap = 16
	// Writing the state of all pairs takes about as long as rebuilding it over so many steps.
	minWriterCheckpointGap = 48
	// minWriterCheckpointBytes is the state of 2,000 nodes, which is rebuilt in a millisecond or two for each step.
	minWriterCheckpointBytes = 16_000_000
	// idleBeforeCheckpoint tells the end of an import from a pause between its requests.
	idleBeforeCheckpoint = 2 * time.Second
	// checkpointPages is the memory of writing one: a part, compressed, and the driver's copies.
	checkpointPages = 4
)
