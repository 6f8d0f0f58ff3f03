package decode

import (
	"errors"
	"fmt"

	"github.com/linkcast/linkcast/internal/fault"
)

// BlameFile is to be deferred. It reports a library's error or panic as damage to a file of that format. A refusal stays as it is.
func BlameFile(format string, err *error) {
	if cause := recover(); cause != nil {
		*err = fmt.Errorf("%v", cause)
	}
	if _, refusal := errors.AsType[*fault.Error](*err); *err != nil && !refusal {
		*err = Damaged(format, *err)
	}
}
