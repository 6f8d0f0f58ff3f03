package api

import (
	"crypto/sha256"
	"crypto/subtle"
	"net/http"
	"net/netip"
	"net/url"
	"slices"
	"strings"

	"github.com/linkcast/linkcast/internal/fault"
)

// Access says who may do what. With no token at all, anyone may do anything.
type Access struct {
	ReadTokens     []string
	WriteTokens    []string // these also read
	AnonymousReads bool     // reading needs no token, though there are some
	AllowedHosts   []string // more names that a request without a token may use; "*" is any
	ReadOnly       bool     // refuse every write
}

// right is what a route needs and a request has. Each includes those before it.
type right int

const (
	public right = iota
	read
	administer // look inside the process
	write
)

type token struct {
	digest [sha256.Size]byte
	grants right
}

// gate enforces an Access.
type gate struct {
	Access
	tokens    []token
	anonymous right
	origins   *http.CrossOriginProtection
}

func newGate(access Access) *gate {
	g := &gate{Access: access, origins: http.NewCrossOriginProtection()}
	for grants, secrets := range map[right][]string{read: access.ReadTokens, write: access.WriteTokens} {
		for _, secret := range secrets {
			g.tokens = append(g.tokens, token{sha256.Sum256([]byte(secret)), grants})
		}
	}
	if len(g.tokens) == 0 {
		g.anonymous = write
	} else if access.AnonymousReads {
		g.anonymous = read
	}
	return g
}

func (g *gate) check(r *http.Request, needs right) error {
	if needs == public {
		return nil
	}
	held := g.rightOf(r.Header.Get("Authorization"))
	switch {
	case held == public && needs > g.anonymous:
		return fault.New(fault.Unauthorized, "unauthorized", "this needs a valid token; send the header Authorization: Bearer TOKEN")
	case held != public && needs > held:
		return fault.New(fault.Forbidden, "write_token_required", "this token may only read; send a write token")
	case held == public && !g.ownHost(r.Host):
		return fault.New(fault.Forbidden, "host_not_allowed",
			"the Host header is %.100q, a name that another site could have pointed here; use localhost or an address, send a token, or start the server with --allowed-host", r.Host)
	case g.origins.Check(r) != nil:
		return fault.New(fault.Forbidden, "cross_origin_request", "a page from another origin may not send this request; send it from the server's own page or from a program")
	case needs == write && g.ReadOnly:
		return fault.New(fault.Forbidden, "read_only", "this server is read-only; send writes to a replica that was started without --read-only")
	default:
		return nil
	}
}

// rightOf compares digests, and all of them, so that its time tells nothing of any token.
func (g *gate) rightOf(authorization string) right {
	scheme, secret, _ := strings.Cut(authorization, " ")
	if !strings.EqualFold(scheme, "Bearer") {
		return public
	}
	digest, held := sha256.Sum256([]byte(strings.TrimSpace(secret))), public
	for _, t := range g.tokens {
		held = max(held, t.grants*right(subtle.ConstantTimeCompare(digest[:], t.digest[:])))
	}
	return held
}

// ownHost reports whether a Host header is safe from DNS rebinding, which needs
// a name in public DNS. An address is none, nor is a name without a dot.
func (g *gate) ownHost(hostPort string) bool {
	host := strings.ToLower(strings.TrimSuffix((&url.URL{Host: hostPort}).Hostname(), "."))
	if _, err := netip.ParseAddr(host); err == nil || !strings.Contains(host, ".") || strings.HasSuffix(host, ".localhost") {
		return true
	}
	return slices.ContainsFunc(g.AllowedHosts, func(allowed string) bool { return allowed == "*" || strings.EqualFold(allowed, host) })
}
