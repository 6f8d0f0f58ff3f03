package stages

const (
	// candidatesPerResult is how many of a node's likeliest unordered pairs are
	// tried first, for each ordered one that is wanted. It changes no exact ranking, only its cost.
	candidatesPerResult = 8
	// mostPairsRanked bounds the pairs of a network whose new links are all
	// ranked, where the likeliest unordered pairs do not settle it. That is 512 nodes, and well under a second.
	mostPairsRanked = 1 << 17
	// taskPairs is how many predictions one task splits: about a millisecond of work.
	taskPairs = 2048
	// batchPairs is how many are gathered at a time: enough tasks for 16 cores, in about a megabyte.
	batchPairs = 16 * taskPairs
)
