package task

import (
	"context"
	"errors"
	"math/big"
	"testing"

	"github.com/stretchr/testify/require"
)

type here struct{}

func (here) Run(_ context.Context, task []byte) ([]byte, error) { return Perform(task) }

type fraction struct{ Num, Den *big.Int }

var divide = Define("divide", func(f fraction) ([]*big.Rat, error) {
	if f.Den.Sign() == 0 {
		return nil, errors.New("division by zero")
	}
	return []*big.Rat{new(big.Rat).SetFrac(f.Num, f.Den)}, nil
})

func TestBigNumbersSurviveTheTrip(t *testing.T) {
	num := new(big.Int).Lsh(big.NewInt(-5), 300)
	got, err := divide.Run(t.Context(), here{}, fraction{num, big.NewInt(3)})
	require.NoError(t, err)
	require.Equal(t, num.String()+"/3", got[0].String())
}

func TestErrorsComeBack(t *testing.T) {
	_, err := divide.Run(t.Context(), here{}, fraction{big.NewInt(1), big.NewInt(0)})
	require.EqualError(t, err, "division by zero")
	_, err = Perform([]byte("multiply\n"))
	require.ErrorContains(t, err, "unknown task")
}
