package logic

import "realdim/flint"

// IsPlainlyIrreducible reports that f is a·x + b for coprime a and b. That test costs far less than factoring.
func IsPlainlyIrreducible(f *flint.Poly) bool {
	for x, degree := range f.Degrees() {
		if degree == 1 {
			return f.Coefficient(x, 1).CommonFactor(f.Coefficient(x, 0)).Degree() == 0
		}
	}
	return false
}

// FactorWork is the work for factoring f, in the units of budget.Spend.
func FactorWork(f *flint.Poly) int {
	variables := len(f.Support())
	return 20 + f.Len()*(2+f.Bits()/64)*(2+f.Degree()/8) + 20*variables*max(variables-2, 0)
}
