package engine

// Limits of the model, as docs/model.md states them. Stored networks depend on these.
const (
	MaxOmega  = 1 - 1e-6 // keeps α finite
	MaxLambda = 20       // the second newest step then weighs a millionth, so more changes nothing
	// MinProbability keeps P away from 0 and 1, so that one miss costs at most 28 nats.
	MinProbability = 1e-12
	// MaxHorizon is the furthest that Ahead looks, in steps: two years of weeks.
	MaxHorizon = 104

	minSeparation = 1e-9 // radians; keeps χ positive for nodes on one angle
	maxLogChi     = 345  // bounds |ln χ^(1/T)|, so that a product of two odds is finite in float64
)

// prior is served until the first fit: lasting links, an even ω2, and the λ of the paper's worked example.
var prior = Parameters{Omega1: 0.9, Omega2: 0.5, Lambda: 2}

// baselineDecay is what the baseline's earlier transitions are multiplied by before
// one is added. It is part of the definition of skill in docs/model.md.
const baselineDecay = 0.7

// Residency. These trade the triangle's memory against replays of returning
// nodes, and change a result only by rounding.
const (
	minEvictAfter = 4  // steps of absence
	maxEvictAfter = 64 // the triangle keeps a node's presence in a 64-bit mask
	// The wait doubles when more than one in returningShare of the present nodes, and
	// more than minReturning, come back after eviction. It falls by one every relaxEvery steps.
	returningShare, minReturning, relaxEvery = 16, 8, 8
	// Eviction copies the triangle, so it waits until it frees one slot in evictionShare.
	evictionShare = 8
)

// Tenths of a sample that each proposal draws. Most go where the likelihood's
// large terms are; the uniform tenth bounds every pair's weight.
const closeTenths, popularTenths, uniformTenths = 6, 3, 1

// A node's popularity in a sample is the median scale over its own, with the
// logarithm within these bounds, so that no node takes all draws or none.
const minLogPopularity, maxLogPopularity = -5, 10

// medianNodes is the most nodes from which that median is taken.
const medianNodes = 4096

// forgottenNats is how far, as a logarithm, an EWMA's start must have decayed
// before it is likely to leave no trace: 37 for the 53 bits of a float64, and the
// rest for a g down to 1e-7. It sets the cost of a replay, never its result.
const forgottenNats = 56

// Summaries of long-lapsed pairs. With these a test holds log loss and likelihood to 0.02% of the sums over all pairs.
const (
	longLapse     = 8    // steps without a link; at λ = 2 that leaves a Φ below 0.08
	minSummarised = 8192 // lapsed pairs; fewer cost little one by one
	minListRatio  = 4    // of ever-linked pairs to a step's links, above which most pairs are likely to be summarised
	oldRunAge     = 64   // steps; at λ = 2 all older links together give a Φ below 0.01
	maxJoinLambda = 3    // under a higher one, the weight of a pair's old runs tells only of the newest of them
	// The bins cover so many octaves of Φ below 1, at a λ up to lapsedLambda, and of the odds on either side of 1.
	lapsedPhiOctaves, lapsedLambda         = 16, 2.5
	lapsedOctavesBelow, lapsedOctavesAbove = 20, 16
	// There are two bins to an octave of Φ, in which a term is nearly linear, and four to one of the odds.
	lapsedPhiBits, lapsedOddsBits = 1, 2
)

// blockNodes is how many nodes' rows are allocated, and shared between histories, together. It changes no result.
const blockNodes = 128

// Past runs are grouped again once those out of place number one in regroupShare of all runs and links. It changes no result.
const regroupShare = 16

// The weights of past runs have room for one in returningRoom of a step's links to be a returning one. More cost a copy.
const returningRoom = 8

// prefetchNodes is how many nodes' trajectories, or partners, are fetched together. They fit the L1 cache.
const prefetchNodes = blockNodes / 2

// BatchLinks is how many links go through each of several short loops together. They fit the L1 cache.
const BatchLinks = 256

// CachedNodes is up to how many nodes a small record of each stays in the L2 cache, and needs no fetching.
const CachedNodes = 1 << 14

// How work is cut into tasks for the cores. A task takes a tenth of a millisecond or more.
const (
	// A scan has few parts, since each may keep a heap, or sums by node. These fix the order of such sums.
	maxScanParts, minScanLinks   = 8, 8192
	nodesPerTask, replaysPerTask = 4096, 512
)
