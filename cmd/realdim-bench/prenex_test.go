package main

import (
	"os"
	"os/exec"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
)

func TestQEPCADGetsQuantifiers(t *testing.T) {
	if _, err := exec.LookPath("qepcad"); err != nil && os.Getenv("CI") != "true" {
		t.Skip(err)
	}
	qepcad := contender{name: "qepcad", run: runQEPCAD}
	const free = "; a comment (\n(declare-fun a () Real)(declare-const b Real)"
	for text, dimension := range map[string]int{
		free + "(assert (forall ((x Real)) (>= (+ (* a x x) (* b x)) 0)))":                              1,
		free + "(assert (=> (exists ((x Real)) (distinct (* a x) (/ b 2))) (< (* a a) (- 1))))":         0,
		"(assert (not (exists ((x Real) (y Real)) (and (= (* x y) 1) (exists ((y Real)) (< y y))))))":   0,
		"(assert (forall ((x Real)) (exists ((y Real)) (= (* x y) 1))))(assert (or (< 0 1) (> 0 1.5)))": -1,
	} {
		m := measureOnce(t.Context(), options{peerLimit: time.Minute}, qepcad, instance{text: text + "(check-sat)", dimension: dimension})
		require.Equal(t, right, m.Verdict, "%s: %s", text, m.Message)
	}
	_, err := readPrenex(instance{text: free + "(assert (let ((c a)) (> c 0)))(check-sat)"})
	require.ErrorIs(t, err, errUnread)
}
