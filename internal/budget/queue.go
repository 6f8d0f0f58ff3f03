package budget

import (
	"cmp"
	"slices"
)

// demand is a lease's need, while it is being decided.
type demand struct {
	Need
	lease  *Lease
	answer chan error // made when it starts to wait
}

// entryBytes is the size that the entry will have once the demand is granted.
func (d *demand) entryBytes() int64 {
	switch e := d.Entry; {
	case e == nil:
		return 0
	case e.filled:
		return e.bytes
	default:
		return max(e.bytes, d.Reserve)
	}
}

// cost is what granting adds to the memory that cannot be evicted.
func (d *demand) cost() int64 {
	if d.Entry != nil && d.Entry.pins > 0 {
		return d.Bytes + d.entryBytes() - d.Entry.bytes
	}
	return d.Bytes + d.entryBytes()
}

// total is all that the lease will hold.
func (d *demand) total() int64 {
	if slices.Contains(d.lease.entries, d.Entry) {
		return d.lease.held() + d.cost()
	}
	return d.lease.held() + d.Bytes + d.entryBytes()
}

func (b *Budget) fits(d *demand) bool { return d.cost() == 0 || b.leased+b.pinned+d.cost() <= b.limit }

// grant meets the demand of a lease that is not waiting.
func (b *Budget) grant(d *demand) {
	l := d.lease
	b.giveAge(l)
	b.suspend(l)
	l.add(d.Bytes)
	if d.Entry != nil {
		l.pin(d.Entry)
		d.Entry.resize(d.entryBytes())
	}
	b.resume(l)
	b.evictToLimit()
}

func (b *Budget) giveAge(l *Lease) {
	if l.age == 0 {
		b.issued++
		l.age = b.issued
	}
}

// suspend and resume bracket a time in which a lease changes or waits.
func (b *Budget) suspend(l *Lease) {
	if l.holds() {
		b.running--
		delete(b.steps, l)
	}
}

func (b *Budget) resume(l *Lease) {
	if !l.holds() {
		return
	}
	b.running++
	if l.step {
		b.steps[l] = true
	}
}

func (b *Budget) enqueue(d *demand) {
	d.answer = make(chan error, 1)
	b.giveAge(d.lease)
	b.suspend(d.lease)
	at, _ := slices.BinarySearchFunc(b.waiting, d.lease.age, func(w *demand, age uint64) int { return cmp.Compare(w.lease.age, age) })
	b.waiting = slices.Insert(b.waiting, at, d)
	b.dispatch()
}

// answer ends the wait of the demand at an index, and grants it if err is nil.
func (b *Budget) answer(i int, err error) {
	d := b.waiting[i]
	b.waiting = slices.Delete(b.waiting, i, i+1)
	b.resume(d.lease)
	if err == nil {
		b.grant(d)
	}
	d.answer <- err
}

// withdraw ends a wait with err, unless it has just been answered.
func (b *Budget) withdraw(d *demand, err error) error {
	b.mu.Lock()
	defer b.mu.Unlock()
	if i := slices.Index(b.waiting, d); i >= 0 {
		b.answer(i, err)
		b.dispatch()
	}
	return <-d.answer
}

// dispatch grants what fits, oldest first. A demand that does not fit holds up
// the younger ones, or a stream of small ones would starve it. There are two
// exceptions: a lease that already holds memory goes ahead, since it frees that by
// finishing; and nobody queues behind a demand that must wait for a step anyway.
func (b *Budget) dispatch() {
	heldUp := false
	for i := 0; i < len(b.waiting); {
		d := b.waiting[i]
		if (!heldUp || d.lease.holds()) && b.fits(d) {
			b.answer(i, nil)
			continue
		}
		heldUp = heldUp || !b.waitsForSteps(d)
		i++
	}
	if b.running > 0 {
		return
	}
	// Whoever holds memory is waiting for more, so none will be freed unless one gives up.
	for i, d := range slices.Backward(b.waiting) {
		if d.lease.holds() {
			b.answer(i, ErrBusy)
			return
		}
	}
}

// waitsForSteps reports whether the running steps alone leave no room for a demand.
func (b *Budget) waitsForSteps(d *demand) bool {
	bytes := d.total()
	for step := range b.steps {
		bytes += step.held()
	}
	return bytes > b.limit
}
