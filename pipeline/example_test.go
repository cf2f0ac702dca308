package pipeline_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"math/big"

	"realdim/pipeline"
)

// Over the complex numbers x² + y² = 0 is two planes. Its real points are the z axis.
func Example() {
	s, err := pipeline.Parse(pipeline.Input{Expressions: []string{"x^2 + y^2"}, Variables: []string{"x", "y", "z"}})
	if err != nil {
		log.Fatal(err)
	}
	result, err := pipeline.Dimension(context.Background(), s, pipeline.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Dimension)
	// Output: 1
}

// The disc x² + y² − 1/4 ≤ 0.
func ExampleNewSystem() {
	disc, err := pipeline.NewSystem([]string{"x", "y"}, pipeline.Constraint{
		Terms: []pipeline.Term{
			{Coefficient: big.NewRat(1, 1), Exponents: []uint32{2, 0}},
			{Coefficient: big.NewRat(1, 1), Exponents: []uint32{0, 2}},
			{Coefficient: big.NewRat(-1, 4), Exponents: []uint32{0, 0}},
		},
		Relation: pipeline.LessEqual,
	})
	if err != nil {
		log.Fatal(err)
	}
	result, err := pipeline.Dimension(context.Background(), disc, pipeline.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Dimension)
	// Output: 2
}

func ExampleDimension_point() {
	s, err := pipeline.Parse(pipeline.Input{Expressions: []string{"(x^3 - 2)^2 + (3y - 1)^2"}})
	if err != nil {
		log.Fatal(err)
	}
	result, err := pipeline.Dimension(context.Background(), s, pipeline.Options{Point: true})
	if err != nil {
		log.Fatal(err)
	}
	x, y := result.Point[0], result.Point[1]
	fmt.Println(x.Low.FloatString(6), y.Low, y.High)
	// Output: 1.259921 1/3 1/3
}

// Whitney's umbrella is a surface with a handle, the negative z axis. One pool serves all the calls.
func ExamplePool() {
	umbrella, err := pipeline.Parse(pipeline.Input{Expressions: []string{"x^2 = y^2*z"}})
	if err != nil {
		log.Fatal(err)
	}
	var pool pipeline.Pool
	defer pool.Close()
	for _, z := range []int64{-1, 1} {
		at := map[string]*big.Rat{"x": new(big.Rat), "y": new(big.Rat), "z": big.NewRat(z, 1)}
		result, err := pipeline.Dimension(context.Background(), umbrella, pipeline.Options{At: at, Pool: &pool})
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("dimension %d at (0, 0, %d)\n", result.Dimension, z)
	}
	// Output:
	// dimension 1 at (0, 0, -1)
	// dimension 2 at (0, 0, 1)
}

func ExampleParseError() {
	_, err := pipeline.Parse(pipeline.Input{Name: "curve.txt", Text: []byte("x + y\ny - exp(x)\n")})
	if e, ok := errors.AsType[*pipeline.ParseError](err); ok {
		fmt.Println(e.File, e.Line, e.Column, errors.Is(err, pipeline.ErrInput))
	}
	// Output: curve.txt 2 5 true
}
