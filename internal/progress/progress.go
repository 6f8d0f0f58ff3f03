// Package progress lets a long computation say how far it has got, without a clock or any I/O.
package progress

import "sync/atomic"

// Func is told the share of some work that is done, from 0 to 1. It must be quick and safe for
// concurrent use, and may hear shares out of order. A nil Func is valid, and hears nothing.
type Func func(done float64)

// Report tells f the share that is done.
func (f Func) Report(done float64) {
	if f != nil {
		f(done)
	}
}

// Part returns the Func for a part of f's work, which runs from one share of it to another.
func (f Func) Part(from, to float64) Func {
	if f == nil {
		return nil
	}
	return func(done float64) { f(from + done*(to-from)) }
}

// Counter returns a function that any goroutine may call after it has finished some of total items.
func (f Func) Counter(total int) (finished func(items int)) {
	var done atomic.Int64
	return func(items int) { f.Report(float64(done.Add(int64(items))) / float64(max(total, 1))) }
}
