package client_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"net/url"
	"os"

	"github.com/linkcast/linkcast/client"
)

func Example() {
	ctx := context.Background()
	c, err := client.New(client.Config{Server: os.Getenv("LINKCAST_SERVER")})
	if err != nil {
		log.Fatal(err)
	}
	for _, week := range []client.Edges{
		{{Source: "ann", Target: "bo"}, {Source: "bo", Target: "cy"}},
		{{Source: "ann", Target: "bo"}, {Source: "ann", Target: "cy"}},
	} {
		if _, err := c.PostSnapshot(ctx, "friends", client.Snapshot{Edges: week}); err != nil {
			log.Fatal(err)
		}
	}
	forecast, err := c.Forecast(ctx, "friends", "bo", "cy", client.Query{Horizon: 4})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("after step", forecast.Step, "the link has", forecast.History)
	fmt.Println("it may come back:", forecast.ProbabilityWithin > 0)
	// Output:
	// after step 2 the link has lapsed
	// it may come back: true
}

func ExampleClient_Import() {
	ctx := context.Background()
	c, err := client.New(client.Config{Server: os.Getenv("LINKCAST_SERVER")})
	if err != nil {
		log.Fatal(err)
	}
	if _, err := c.PutNetwork(ctx, "mail", client.SettingsRequest{Model: new(client.Adaptive), KeepNodes: new(true)}); err != nil {
		log.Fatal(err)
	}
	mail := client.File{Name: "mail.csv", Content: []byte("from,to,date\nann,bo,2026-03-02\nbo,cy,2026-03-03\nann,bo,2026-03-15\n")}
	imported, err := c.Import(ctx, "mail", []client.File{mail}, url.Values{"window": {"7d"}})
	if err != nil {
		log.Fatal(err)
	}
	if _, err := c.Await(ctx, "mail", imported.Summary.Steps); err != nil {
		log.Fatal(err)
	}
	top, err := c.Top(ctx, "mail", client.TopQuery{Kind: client.NewLinks})
	if err != nil {
		log.Fatal(err)
	}
	for _, link := range top.Results {
		fmt.Println(link.Source, link.Target, link.Model)
	}
	// Output: ann cy adaptive
}

func ExampleProblem() {
	c, err := client.New(client.Config{Server: os.Getenv("LINKCAST_SERVER")})
	if err != nil {
		log.Fatal(err)
	}
	_, err = c.Network(context.Background(), "missing")
	if problem, ok := errors.AsType[*client.Problem](err); ok {
		fmt.Println(problem.Status, problem.Code)
	}
	// Output: 404 unknown_network
}
