package parse

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

// randomExpression returns a formula in x, y and z, and its value at the point.
func randomExpression(random *rand.Rand, depth int, point []*big.Rat) (string, *big.Rat) {
	pick := func(choices ...string) string { return choices[random.IntN(len(choices))] }
	value := new(big.Rat)
	if depth == 0 {
		if i := random.IntN(5); i < len(point) {
			return "xyz"[i : i+1], point[i]
		}
		number := pick("0", "1", "7", "0.25", "3e-2", "2147483648", "4611686018427387903", "100000000000000000000")
		value.SetString(number)
		return number, value
	}
	a, u := randomExpression(random, depth-1, point)
	b, v := randomExpression(random, random.IntN(depth), point)
	switch random.IntN(6) {
	case 0:
		return a + pick("+", " + ", " +\n") + b, value.Add(u, v)
	case 1:
		return a + pick("-", " − ") + "(" + b + ")", value.Sub(u, v)
	case 2:
		return "(" + a + ")" + pick("*", "·", "") + "(" + b + ")", value.Mul(u, v)
	case 3:
		return "-(" + a + ")" + pick("^2", "**2", "²"), value.Neg(value.Mul(u, u))
	case 4:
		a = "(" + a + ")"
		for value.Set(u); random.IntN(4) > 0; {
			i, k := random.IntN(3), random.IntN(4)
			a += "*" + "xyz"[i:i+1] + pick(fmt.Sprint("^", k), fmt.Sprint("**", k), "^0"+strings.Repeat("*"+"xyz"[i:i+1], k))
			for range k {
				value.Mul(value, point[i])
			}
		}
		return a, value
	}
	k := random.Int64N(30) + 1
	return fmt.Sprintf("(%s)/-%d", a, k), value.Quo(u, big.NewRat(-k, 1))
}

// The coefficient of w is the factor that clears denominators, so f + w gives back the value of f.
func TestExpansionKeepsValues(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	point := []*big.Rat{big.NewRat(3, 7), big.NewRat(-11, 5), big.NewRat(101, 13)}
	for range 3000 {
		formula, want := randomExpression(random, random.IntN(6), point)
		s, _, err := readFile(formula+"+w", "x,y,z,w")
		require.NoError(t, err, formula)
		got, factor := new(big.Rat), new(big.Rat)
		for _, x := range s.Constraints[0].Polynomial {
			value := new(big.Rat).SetInt(x.Coefficient)
			if x.Exponents(4)[3] == 1 {
				factor = value
				continue
			}
			for i, coordinate := range point {
				for range x.Exponents(4)[i] {
					value.Mul(value, coordinate)
				}
			}
			got.Add(got, value)
		}
		require.Positive(t, factor.Sign(), formula)
		require.Equal(t, want.String(), got.Quo(got, factor).String(), formula)
	}
}
