package features

// Stored models refer to features by name, so a release may reorder, add or remove them here.

// The columns that describe a pair.
const (
	Constant          = iota // always 1
	ClosedFormLogOdds        // bounded

	geometry
	geometryNear
	angleNow
	oneMinusC

	phi
	shareFast
	shareMedium
	shareSlow
	shareSlowLog
	linkedAge1
	linkedAge2
	lapsedFor
	justLapsed
	streak
	linkCount
	runCount
	pairAge
	linkedOnce
	hitRate
	hitRateLately
	missedChances
	previousGap
	previousStreak
	linkedInCycle

	sharedAny
	sharedCount
	allocation
	allocationFast
	allocationSlow
	allocationNew
	sharedShare
	sharedNow
	cosineNow
	cosineFast
	cosineSlow
	lowRank
	lowRankCosine

	bothActive
	activityOverlap
	ageGap
	sameSide

	busier      // the columns of the node with more recent links
	quieter     = busier + nodeColumns
	minima      = quieter + nodeColumns // the lesser of the two nodes' values, for each of minimised
	pairColumns = minima + len(minimised)
)

var ownFeatures = [busier]Feature{
	Constant:          New("constant", NetworkLevel),
	ClosedFormLogOdds: New("closed_form_log_odds", PairHistory),
	geometry:          New("geometry", Geometry),
	geometryNear:      New("geometry_near", Geometry),
	angleNow:          New("angle_now", Geometry),
	oneMinusC:         New("one_minus_c", Geometry),
	phi:               New("phi", PairHistory),
	shareFast:         New("share_fast", PairHistory),
	shareMedium:       New("share_medium", PairHistory),
	shareSlow:         New("share_slow", PairHistory),
	shareSlowLog:      New("share_slow_log", PairHistory),
	linkedAge1:        New("linked_age_1", PairHistory),
	linkedAge2:        New("linked_age_2", PairHistory),
	lapsedFor:         New("lapsed_for", PairHistory),
	justLapsed:        New("just_lapsed", PairHistory),
	streak:            New("streak", PairHistory),
	linkCount:         New("link_count", PairHistory),
	runCount:          New("run_count", PairHistory),
	pairAge:           New("pair_age", PairHistory),
	linkedOnce:        New("linked_once", PairHistory),
	hitRate:           New("hit_rate", PairHistory),
	hitRateLately:     New("hit_rate_lately", PairHistory),
	missedChances:     New("missed_chances", PairHistory),
	linkedInCycle:     New("linked_in_cycle", Cycle),
	previousGap:       New("previous_gap", PairHistory),
	previousStreak:    New("previous_streak", PairHistory),
	sharedNow:         New("shared_now", SharedPartners),
	cosineNow:         New("cosine_now", SharedPartners),
	cosineFast:        New("cosine_fast", SharedPartners),
	cosineSlow:        New("cosine_slow", SharedPartners),
	lowRank:           New("low_rank", SharedPartners),
	lowRankCosine:     New("low_rank_cosine", SharedPartners),
	sharedAny:         New("shared_any", SharedPartners),
	sharedCount:       New("shared_count", SharedPartners),
	allocation:        New("allocation", SharedPartners),
	allocationFast:    New("allocation_fast", SharedPartners),
	allocationSlow:    New("allocation_slow", SharedPartners),
	allocationNew:     New("allocation_new", SharedPartners),
	sharedShare:       New("shared_share", SharedPartners),
	bothActive:        New("both_active", NodeActivity),
	activityOverlap:   New("activity_overlap", NodeActivity),
	ageGap:            New("age_gap", NodeStanding),
	sameSide:          New("same_side", TwoSides),
}

// The columns that describe a node.
const (
	degreeNow = iota
	degreeBefore
	degreeFast
	degreeMedium
	degreeSlow
	idleFor
	activeNow
	activeShare
	newNow
	newFast
	newMedium
	newSlow
	sinceNewLink
	endedNow
	turnover
	returning
	returnedNow
	lapsedCount
	nodeAge
	neighbourCount
	popularity
	strangers
	arrived
	degreeInCycle
	activeInCycle
	neighbourSize
	neighbourTrend
	neighbourGrowth
	nodeColumns
)

var nodeFeatures = [nodeColumns]Feature{
	degreeNow:       New("degree_now", NodeActivity),
	degreeBefore:    New("degree_before", NodeActivity),
	degreeFast:      New("degree_fast", NodeActivity),
	degreeMedium:    New("degree_medium", NodeActivity),
	degreeSlow:      New("degree_slow", NodeActivity),
	idleFor:         New("idle_for", NodeActivity),
	activeNow:       New("active_now", NodeActivity),
	activeShare:     New("active_share", NodeActivity),
	newNow:          New("new_now", NewPartners),
	newFast:         New("new_fast", NewPartners),
	newMedium:       New("new_medium", NewPartners),
	newSlow:         New("new_slow", NewPartners),
	sinceNewLink:    New("since_new_link", NewPartners),
	endedNow:        New("ended_now", LinkTurnover),
	turnover:        New("turnover", LinkTurnover),
	returning:       New("returning", LinkTurnover),
	returnedNow:     New("returned_now", LinkTurnover),
	lapsedCount:     New("lapsed_count", LinkTurnover),
	strangers:       New("strangers", NodeStanding),
	arrived:         New("arrived", NodeStanding),
	activeInCycle:   New("active_in_cycle", Cycle),
	nodeAge:         New("age", NodeStanding),
	neighbourCount:  New("neighbour_count", NodeStanding),
	popularity:      New("popularity", NodeStanding),
	degreeInCycle:   New("degree_in_cycle", Cycle),
	neighbourSize:   New("neighbour_size", PartnerActivity),
	neighbourTrend:  New("neighbour_trend", PartnerActivity),
	neighbourGrowth: New("neighbour_growth", PartnerActivity),
}

var minimised = [...]int{degreeNow, idleFor, newFast, newMedium, newSlow, nodeAge, turnover, activeInCycle, newNow, endedNow}

// The columns that describe the whole network.
const (
	linksNow = iota
	newLinksNow
	linksUsual
	newLinksUsual
	nodesNow
	lull
	season
	networkColumns
)

var networkFeatures = [networkColumns]Feature{
	linksNow:      New("network.links_now", NetworkLevel),
	newLinksNow:   New("network.new_links_now", NetworkLevel),
	linksUsual:    New("network.links_usual", NetworkLevel),
	newLinksUsual: New("network.new_links_usual", NetworkLevel),
	nodesNow:      New("network.nodes_now", NetworkLevel),
	lull:          New("network.lull", NetworkLevel),
	season:        New("network.season", Cycle),
}

func pairFeatures() []Feature {
	all := make([]Feature, pairColumns)
	copy(all, ownFeatures[:])
	prefixed := func(prefix string, f Feature) Feature {
		f.Name = prefix + f.Name
		return f
	}
	for i, f := range nodeFeatures {
		all[busier+i], all[quieter+i] = prefixed("busier.", f), prefixed("quieter.", f)
	}
	for i, column := range minimised {
		all[minima+i] = prefixed("min.", nodeFeatures[column])
	}
	return all
}
