package api

import (
	"strconv"
	"strings"
	"time"
)

// preference returns the value of one of the preferences in the header Prefer (RFC 7240).
func (r *request) preference(wanted string) (value string, stated bool) {
	for preference := range strings.SplitSeq(strings.Join(r.Header.Values("Prefer"), ","), ",") {
		preference, _, _ = strings.Cut(preference, ";")
		if name, value, _ := strings.Cut(preference, "="); strings.EqualFold(strings.TrimSpace(name), wanted) {
			return strings.Trim(value, "\" \t"), true
		}
	}
	return "", false
}

// stepWait is how long a POST waits for its step: the server's limit, or less if the client prefers.
func (r *request) stepWait() time.Duration {
	value, _ := r.preference("wait")
	if seconds, err := strconv.ParseUint(value, 10, 32); err == nil {
		return min(time.Duration(seconds)*time.Second, r.api.StepWait)
	}
	return r.api.StepWait
}
