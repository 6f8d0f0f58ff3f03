// This program is built as a module of its own, outside the repository.
package main

import (
	"context"
	"fmt"
	"log"
	"os"

	"github.com/linkcast/linkcast"
	"github.com/linkcast/linkcast/client"
)

func main() {
	ctx := context.Background()
	local, err := linkcast.New(linkcast.Options{})
	check(err)
	remote, err := client.New(client.Config{Server: os.Getenv("LINKCAST_SERVER")})
	check(err)
	for _, partner := range []string{"c", "d", "c"} {
		_, err = local.Add(ctx, linkcast.Snapshot{Edges: []linkcast.Edge{{Source: "a", Target: "b"}, {Source: "b", Target: partner}}})
		check(err)
		_, err = remote.PostSnapshot(ctx, "outside", client.Snapshot{Edges: client.Edges{{Source: "a", Target: "b"}, {Source: "b", Target: partner}}})
		check(err)
	}
	fromLibrary, err := local.Forecast("a", "b", 1)
	check(err)
	fromServer, err := remote.Forecast(ctx, "outside", "a", "b", client.Query{})
	check(err)
	fmt.Println(fromLibrary.Probability, fromServer.Probability)
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}
