package api

// heldCost is about the most memory that a byte takes while a format holds it, since a growing buffer is copied.
const heldCost = 2

// unpackedMemory charges a request's lease for what a file format unpacks, beyond the body itself.
// It implements the reader's Accountant.
type unpackedMemory struct {
	request *request
	charged int64
}

func (u *unpackedMemory) Account(unpacked, held int64) error {
	body := u.request.incoming
	more := max(0, unpacked-body.decoded)*parseCost + held*heldCost - u.charged
	if more <= 0 {
		return nil
	}
	more = max(more, accountStep)
	u.charged += more
	if err := u.request.lease.Grow(more); err != nil {
		return body.fail(err)
	}
	return nil
}

// accountStep keeps a format that reports every row from taking the budget's lock as often.
const accountStep = 64 << 10
