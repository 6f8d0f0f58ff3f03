// Package systemtest tests and measures the built programs from outside, as
// processes on the loopback interface, with real Postgres, Prometheus, curl and wrk.
//
// Three variables change what it does:
//
//	LINKCAST_TEST_LONG=1       the full number of kills and restarts
//	LINKCAST_TEST_SEED=7       other networks and other moments to kill at
//	LINKCAST_BENCH_SCALE=0.1   benchmarks on that share of the nodes and steps
package systemtest
