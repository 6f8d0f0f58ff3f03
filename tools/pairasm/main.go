// Command pairasm generates the vector kernels of internal/kernel. Each
// function here follows its plain Go twin there, line for line.
package main

import (
	"github.com/mmcloughlin/avo/build"

	"github.com/linkcast/linkcast/tools/asmgen"
)

func main() {
	build.ConstraintExpr("amd64,!purego")
	for _, isa := range asmgen.ISAs {
		distance(isa)
		powerDistance(isa)
		summarise(isa)
		advance(isa)
	}
	build.Generate()
}

func begin(isa asmgen.ISA, name, signature string) asmgen.Loop {
	isa.Begin(name, signature)
	return isa.NewLoop()
}
