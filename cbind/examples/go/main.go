// Umbrella prints the dimension of Whitney's umbrella, and its local dimension on the handle.
//
// This is a module of its own. It needs neither cgo nor the engines, only an installed realdim on PATH.
package main

import (
	"context"
	"fmt"
	"log"
	"math/big"

	"realdim/pipeline"
)

func main() {
	umbrella, err := pipeline.Parse(pipeline.Input{Expressions: []string{"x^2 = y^2*z"}})
	if err != nil {
		log.Fatal(err)
	}
	handle := map[string]*big.Rat{"x": new(big.Rat), "y": new(big.Rat), "z": big.NewRat(-1, 1)}
	for _, options := range []pipeline.Options{{}, {At: handle}} {
		result, err := pipeline.Dimension(context.Background(), umbrella, options)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println("dimension", result.Dimension)
	}
}
