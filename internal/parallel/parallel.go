// Package parallel spreads numbered tasks over the processor's cores.
package parallel

import (
	"runtime"
	"sync"
	"sync/atomic"
)

// For calls task(0) … task(n-1) on all cores and waits for them. Tasks that
// write only to their own outputs give the same result on any number of cores.
// A panic in a task is raised again in the caller.
func For(n int, task func(i int)) {
	workers := min(n, runtime.GOMAXPROCS(0))
	if workers <= 1 {
		for i := range n {
			task(i)
		}
		return
	}
	var (
		next    atomic.Int64
		group   sync.WaitGroup
		reraise atomic.Pointer[func()]
	)
	work := func() {
		defer func() {
			if cause := recover(); cause != nil {
				raise := func() { panic(cause) }
				reraise.CompareAndSwap(nil, &raise)
			}
		}()
		for i := int(next.Add(1)) - 1; i < n; i = int(next.Add(1)) - 1 {
			task(i)
		}
	}
	for range workers - 1 {
		group.Go(work)
	}
	work()
	group.Wait()
	if raise := reraise.Load(); raise != nil {
		(*raise)()
	}
}

// Ranges cuts [0, n) into pieces of the given size and calls task on each, as For does.
func Ranges(n, size int, task func(from, to int)) {
	For(Pieces(n, size), func(i int) { task(i*size, min(n, (i+1)*size)) })
}

// Pieces is the number of pieces into which Ranges cuts [0, n).
func Pieces(n, size int) int { return (n + size - 1) / size }

// Do runs some tasks side by side, as For does.
func Do(tasks ...func()) { For(len(tasks), func(i int) { tasks[i]() }) }
