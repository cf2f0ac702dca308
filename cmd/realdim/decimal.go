package main

import (
	"fmt"
	"math"
	"math/big"
	"strings"
)

// A rounding is the sign of the error that is allowed.
type rounding int

const (
	down rounding = -1
	up   rounding = 1
)

// decimal writes x with the given number of significant digits, rounded in the given direction.
func decimal(x *big.Rat, digits int, direction rounding) string {
	if x.Sign() == 0 {
		return "0"
	}
	// Scale |x| to a few digits too many. The estimate of its logarithm is off by less than 2.
	exponent := int(float64(x.Num().BitLen()-x.Denom().BitLen())*math.Log10(2)) - digits - 2
	numerator, denominator := new(big.Int).Abs(x.Num()), new(big.Int).Set(x.Denom())
	scale := new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(max(exponent, -exponent))), nil)
	if exponent < 0 {
		numerator.Mul(numerator, scale)
	} else {
		denominator.Mul(denominator, scale)
	}
	quotient, remainder := new(big.Int).QuoRem(numerator, denominator, new(big.Int))
	all := quotient.String()
	mantissa, point := all[:digits], len(all)+exponent // |x| ≈ 0.mantissa · 10^point
	if inexact := remainder.Sign() != 0 || strings.Trim(all[digits:], "0") != ""; inexact && int(direction) == x.Sign() {
		quotient.SetString(mantissa, 10)
		mantissa = quotient.Add(quotient, big.NewInt(1)).String()
		mantissa, point = mantissa[:digits], point+len(mantissa)-digits
	}

	sign := ""
	if x.Sign() < 0 {
		sign = "-"
	}
	switch {
	case point < -4 || point > digits:
		return fmt.Sprintf("%s%se%d", sign, strings.TrimSuffix(mantissa[:1]+"."+mantissa[1:], "."), point-1)
	case point <= 0:
		return sign + "0." + strings.Repeat("0", -point) + mantissa
	}
	return sign + strings.TrimSuffix(mantissa[:point]+"."+mantissa[point:], ".")
}
