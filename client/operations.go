package client

import (
	"context"
	"net/http"
)

// Health is the answer of a server that is alive, or ready.
type Health struct {
	Status  string `json:"status"`
	Version string `json:"version"`
}

// Health asks whether the server's process is alive.
func (c *Client) Health(ctx context.Context) (Health, error) {
	return call[Health](ctx, c, get("/healthz", nil))
}

// Ready asks whether the server can serve forecasts. Like any call, it is repeated while the server loads.
func (c *Client) Ready(ctx context.Context) (Health, error) {
	return call[Health](ctx, c, get("/readyz", nil))
}

// Metrics returns the server's metrics in Prometheus's text format.
func (c *Client) Metrics(ctx context.Context) ([]byte, error) {
	return c.sendWithRetries(ctx, request{method: http.MethodGet, path: "/metrics", accept: "text/plain"})
}

// OpenAPI returns the server's description of its own API.
func (c *Client) OpenAPI(ctx context.Context) ([]byte, error) {
	return c.sendWithRetries(ctx, get("/openapi.json", nil))
}
