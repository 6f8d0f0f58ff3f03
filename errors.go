package linkcast

import (
	"errors"
	"fmt"

	"github.com/linkcast/linkcast/internal/fault"
)

// Every error of this package wraps one of these, or is that of a context which has ended. Test for them with [errors.Is].
var (
	// ErrUnknownNode means that no snapshot so far has had the node.
	ErrUnknownNode = errors.New("linkcast: unknown node")
	// ErrInvalid means that an option, a snapshot or a question is wrong. The message names the field.
	ErrInvalid = errors.New("linkcast: invalid input")
)

// public replaces a refusal by an error that holds no internal type.
func public(err error) error {
	refusal, refused := errors.AsType[*fault.Error](err)
	switch {
	case !refused:
		return err
	case refusal.Kind == fault.NotFound:
		return fmt.Errorf("%w: %s", ErrUnknownNode, err.Error())
	default:
		return fmt.Errorf("%w: %s", ErrInvalid, err.Error())
	}
}
