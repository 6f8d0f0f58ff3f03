// Package linkcast forecasts the links of a network that changes over time.
//
// Add the network's snapshots in order, one for each day, week or other step, and ask
// how likely any two nodes are to be linked at a coming step. The package runs the same
// code as the linkcast server, and gives the same answers, but needs no server and
// no database. A [Network] lives in memory only: to restore one, add its snapshots again.
//
// To use a running server, see package [github.com/linkcast/linkcast/client].
package linkcast
