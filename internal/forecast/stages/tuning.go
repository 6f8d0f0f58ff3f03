package stages

const (
	// taskPairs is how many predictions one task splits: about a millisecond of work.
	taskPairs = 2048
	// batchPairs is how many are gathered at a time: enough tasks for 16 cores, in about a megabyte.
	batchPairs = 16 * taskPairs
)
