package flint

import (
	"testing"

	"github.com/stretchr/testify/require"
)

func TestRelations(t *testing.T) {
	long := MustParse("x,y,z", "(x+y+z+1)^7", "(x-2*y+3*z-1)^7", "(x*y+z-5)^6")
	require.True(t, areIndependent(long))
	require.Empty(t, Relations(long).Kernel(3))

	dependent := append(long, long[0].Sub(long[2]))
	require.False(t, areIndependent(dependent))
	require.Equal(t, CoefficientMatrix(dependent).Kernel(4), Relations(dependent).Kernel(4))

	// These are dependent only modulo the prime of the quick test.
	unlucky := MustParse("x,y,z", "(x+y+z+1)^7", "(x+y+z+1)^7+2147483647*x")
	require.False(t, areIndependent(unlucky))
	require.Empty(t, Relations(unlucky).Kernel(2))
}
