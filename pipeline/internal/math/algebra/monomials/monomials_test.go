package monomials

import (
	"testing"

	"github.com/stretchr/testify/require"
)

func TestATableHasEachMonomialOnceByDegree(t *testing.T) {
	T := All(3, 4, 35)
	require.Equal(t, []int{1, 4, 10, 20, 35}, T.UpTo)
	for k, e := range T.Exponents {
		require.Equal(t, k, T.Index(e))
		require.Less(t, k, T.UpTo[Degree(e)])
	}
	require.Nil(t, All(3, 4, 34))
	require.Equal(t, [][]int32{{0, 0, 0}, {1, 0, 0}, {0, 0, 1}, {1, 0, 1}, {0, 0, 2}}, Within([]int{1, 0, 5}, 2, 9).Exponents)
	require.Equal(t, []int{1, 1, 1}, All(0, 2, 1).UpTo)
}

func TestProductsStopAtTheTopDegree(t *testing.T) {
	require.Equal(t, [][]int{{0, 1, 2}, {1, 2, 3}, {2, 3}, {3}}, All(1, 3, 4).Products(2))
}
