package linkcast_test

import (
	"context"
	"errors"
	"fmt"
	"log"

	"github.com/linkcast/linkcast"
)

// week is who wrote to whom: two pairs do so every week, and a third did only in the first.
func week(number int) linkcast.Snapshot {
	edges := []linkcast.Edge{{Source: "a", Target: "b"}, {Source: "c", Target: "d"}}
	if number == 1 {
		edges = append(edges, linkcast.Edge{Source: "a", Target: "d"})
	}
	if number%2 == 0 { // and a fourth every other week
		edges = append(edges, linkcast.Edge{Source: "b", Target: "c"})
	}
	return linkcast.Snapshot{Edges: edges}
}

func Example() {
	network, err := linkcast.New(linkcast.Options{Model: linkcast.Adaptive, KeepNodes: true})
	if err != nil {
		log.Fatal(err)
	}
	for number := 1; number <= 21; number++ {
		if _, err := network.Add(context.Background(), week(number)); err != nil {
			log.Fatal(err)
		}
	}
	for _, target := range []string{"b", "d"} {
		f, err := network.Forecast("a", target, 1)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("a link between a and %s next week is likely: %t\n", target, f.Probability > 0.5)
	}
	// Output:
	// a link between a and b next week is likely: true
	// a link between a and d next week is likely: false
}

func ExampleNetwork_Top() {
	network, _ := linkcast.New(linkcast.Options{Model: linkcast.Adaptive})
	for number := 1; number <= 21; number++ {
		if _, err := network.Add(context.Background(), week(number)); err != nil {
			log.Fatal(err)
		}
	}
	returning, err := network.Top(linkcast.TopQuery{Change: linkcast.ReturningLink})
	if err != nil {
		log.Fatal(err)
	}
	for _, f := range returning {
		fmt.Println(f.Source, f.Target)
	}
	// Output:
	// b c
	// a d
}

func ExampleNetwork_Forecast_unknownNode() {
	network, _ := linkcast.New(linkcast.Options{})
	if _, err := network.Add(context.Background(), week(1)); err != nil {
		log.Fatal(err)
	}
	_, err := network.Forecast("a", "z", 1)
	fmt.Println(errors.Is(err, linkcast.ErrUnknownNode))
	// Output: true
}

func ExampleNetwork_Outlook() {
	network, _ := linkcast.New(linkcast.Options{Model: linkcast.Adaptive, KeepNodes: true})
	for number := 1; number <= 21; number++ {
		if _, err := network.Add(context.Background(), week(number)); err != nil {
			log.Fatal(err)
		}
	}
	links := network.Outlook().Links
	fmt.Printf("expect %.0f links next week\n", links.Expected)
	for _, node := range network.Growing(2) {
		fmt.Printf("a node with %d link may expect %.0f\n", node.Degree, node.ExpectedLinks)
	}
	// Output:
	// expect 3 links next week
	// a node with 1 link may expect 2
	// a node with 1 link may expect 2
}
