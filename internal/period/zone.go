package period

import (
	"errors"
	"regexp"
	"sync"
	"time"
)

// zoneName matches the names of the zone database, and none of the paths that time.LoadLocation would also open.
var zoneName = regexp.MustCompile(`^[A-Z][\w+-]*(/[A-Z][\w+-]*){0,2}$`)

// locations caches the zones that exist, since loading one takes longer than reading a step's row.
var locations sync.Map

func load(zone string) (*time.Location, error) {
	if cached, ok := locations.Load(zone); ok {
		return cached.(*time.Location), nil
	}
	location, err := parseZone(zone)
	if err == nil {
		locations.Store(zone, location)
	}
	return location, err
}

func parseZone(zone string) (*time.Location, error) {
	switch {
	case zone == UnknownZone:
		return time.FixedZone(UnknownZone, 0), nil // named, so that Of gives the period back
	case zoneName.MatchString(zone) && zone != "Local":
		return time.LoadLocation(zone)
	}
	t, err := time.Parse("-07:00", zone)
	_, offset := t.Zone()
	if err == nil && max(offset, -offset) >= 24*3600 {
		err = errors.New("RFC 3339 has no such offset")
	}
	return time.FixedZone(zone, offset), err
}

func offsetName(t time.Time) string {
	if _, offset := t.Zone(); offset != 0 {
		return t.Format("-07:00")
	}
	return "UTC"
}

// in moves a time to a zone, or to UTC for a local mean time, whose offset has seconds that RFC 3339 would drop.
func in(t time.Time, location *time.Location) time.Time {
	t = t.Truncate(time.Microsecond).In(location)
	if _, offset := t.Zone(); offset%60 != 0 {
		return t.UTC()
	}
	return t
}
