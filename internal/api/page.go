package api

import (
	"encoding/base64"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"maps"
	"math"
	"strconv"

	"github.com/linkcast/linkcast/internal/fault"
	"github.com/linkcast/linkcast/internal/period"
	"github.com/linkcast/linkcast/internal/service"
)

// maxPage is the greatest limit of any list.
const maxPage = 1000

// allRows is the limit of a page that holds the rest of its list.
const allRows = math.MaxInt32

// cursor is a place in a list. A list is a function of its query and of a step
// that never changes, so every server finds the same rows before that place.
type cursor struct {
	Step   int32
	Offset int32 // rows on the pages before
	// Query and History are checksums of the request, and of which computation of the step it was answered from.
	Query, History uint32
}

func (c cursor) String() string {
	data, _ := binary.Append(nil, binary.BigEndian, c) // its size is fixed
	return base64.RawURLEncoding.EncodeToString(data)
}

func parseCursor(text string) (c cursor, ok bool) {
	data, err := base64.RawURLEncoding.DecodeString(text)
	if err == nil {
		_, err = binary.Decode(data, binary.BigEndian, &c)
	}
	return c, err == nil && len(data) == binary.Size(c) && c.Step > 0 && c.Offset > 0
}

var errCursorExpired = fault.New(fault.Conflict, "cursor_expired",
	"the step that this list came from has been undone or computed again; start again from the first page")

// page is the part of a list that a request asks for with limit, all and cursor.
type page struct {
	cursor
	request *request
	limit   int
	more    bool // rows follow this page; set by cut
}

// limit reads the parameters limit and all.
func (r *request) limit(fallback int) int {
	if !r.switchedOn("all") {
		return r.integer("limit", fallback, 1, maxPage)
	}
	if r.query.Has("limit") {
		r.note(fault.New(fault.Invalid, "invalid_limit", "all=true asks for every row, so it cannot be combined with limit; leave one of them out"))
	}
	return allRows
}

// page reads the parameters. Without limit or all, a page has defaultLimit rows.
func (r *request) page(defaultLimit int) *page {
	p := &page{request: r, limit: r.limit(defaultLimit)}
	query := maps.Clone(r.query)
	for _, name := range []string{"limit", "all", "cursor", "format", "min_step", "as_of"} {
		query.Del(name)
	}
	p.Query = crc32.ChecksumIEEE([]byte(r.URL.Path + "?" + query.Encode()))
	if text := r.query.Get("cursor"); text != "" {
		given, ok := parseCursor(text)
		if step := r.moment().Step; !ok || given.Query != p.Query || step > 0 && step != int(given.Step) {
			r.note(fault.New(fault.Invalid, "invalid_cursor",
				"cursor is %.40q, which does not belong to this list; copy it from the field next of the previous page, and keep the other parameters as they were", text))
		}
		p.cursor = given
	}
	return p
}

// serving returns the state on which the list began. Its read takes so many bytes, which may be nil.
func (p *page) serving(bytes func(*service.State) int64) (*service.State, error) {
	r := p.request
	read := r.read(bytes)
	if p.Offset > 0 {
		read.AsOf = period.Moment{Step: int(p.Step)}
	}
	state, err := r.servingWith(read)
	if refusal, refused := errors.AsType[*fault.Error](err); refused && p.Offset > 0 && (refusal.Code == "unknown_step" || refusal.Code == "step_not_ready") {
		return nil, errCursorExpired
	}
	if err != nil {
		return nil, err
	}
	if !r.query.Has("as_of") && p.Offset > 0 { // later pages say no more than the first
		plain := *state
		plain.View, plain.ByStep = state.View.WithOutcomes(nil), false
		state = &plain
	}
	return state, p.bind(state, state.Ready.Snapshot)
}

// bind ties the list to a state and to the newest snapshot that its rows depend on. It refuses a cursor that was tied to others.
func (p *page) bind(state *service.State, snapshotID string) error {
	history := crc32.ChecksumIEEE([]byte(state.GenerationID + snapshotID))
	if p.Offset > 0 && p.History != history {
		return errCursorExpired
	}
	p.Step, p.History = int32(state.Ready.Step), history
	return nil
}

// needed is how many of the list's first rows cut must be given, if there are so many: one more than up to the page's end.
func (p *page) needed() int { return min(int(p.Offset)+p.limit+1, allRows) }

// cut returns the page's rows, and the cursor of the next page or nil. It also puts that page in the Link header.
func cut[Row any](p *page, first []Row) (rows []Row, next *string) {
	rows = first[min(int(p.Offset), len(first)):]
	p.more = len(rows) > p.limit
	if !p.more {
		return rows, nil
	}
	following := p.cursor
	following.Offset += int32(p.limit)
	return rows[:p.limit], p.request.linkNext(following.String())
}

// truncated is the CSV column of that name, which says that more rows follow the page.
func (p *page) truncated() string { return strconv.FormatBool(p.more) }

// linkNext puts the request's own address, with another cursor, in the Link header, and returns that cursor.
func (r *request) linkNext(cursor string) *string {
	query := maps.Clone(r.query)
	query.Set("cursor", cursor)
	r.response.Header().Set("Link", fmt.Sprintf(`<%s?%s>; rel="next"`, r.URL.EscapedPath(), query.Encode()))
	return &cursor
}
