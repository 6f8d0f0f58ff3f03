// Command findpostgres prints the folder of the Postgres that the server would
// use, and fails if there is none. It spares the scripts a search of their own.
package main

import (
	"context"
	"fmt"
	"os"

	"github.com/linkcast/linkcast/internal/store/cluster"
)

func main() {
	folder, err := cluster.Binaries(context.Background())
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
	fmt.Println(folder)
}
