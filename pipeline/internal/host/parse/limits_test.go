package parse

import (
	"context"
	"fmt"
	"math/rand/v2"
	"runtime"
	"strings"
	"syscall"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"realdim/pipeline/internal/host/parse/lower"
	"realdim/pipeline/internal/host/parse/source"
)

// series joins format(i) for i = 1, …, n.
func series(n int, format, separator string) string {
	parts := make([]string, n)
	for i := range parts {
		parts[i] = fmt.Sprintf(format, i+1)
	}
	return strings.Join(parts, separator)
}

var excesses = []struct {
	name  string
	input func() string
	want  source.Refusal
}{
	{"power", fixed("(x+y+z)^100000"), source.TooHighDegree},
	{"exponent", fixed("x^99999999999"), source.TooHighDegree},
	{"long exponent", fixed("x^" + strings.Repeat("9", 1000)), source.TooHighDegree},
	{"superscript", fixed("x" + strings.Repeat("⁹", 100)), source.TooHighDegree},
	{"degree of a product", fixed("x^10000*y"), source.TooHighDegree},
	{"tower", fixed("9^9^9^9"), source.TooManyDigits},
	{"nested powers", fixed("((9^999)^999)^999"), source.TooManyDigits},
	{"large decimal", fixed("1e999999999"), source.TooManyDigits},
	{"small decimal", fixed("1e-99999999999999999999"), source.TooManyDigits},
	{"digits", repeated("9", 10_000_000), source.TooManyDigits},
	{"parentheses", repeated("(", 1_000_000), source.TooDeep},
	{"brackets", repeated("[", 1_000_000), source.TooDeep},
	{"carets", repeated("1^", 1_000_000), source.TooDeep},
	{"ideals", func() string { return "[" + strings.Repeat("ideal ", 1_000_000) }, source.TooDeep},
	{"file", repeated(" ", MaxBytes+1), source.TooLong},
	{"variables", func() string { return series(100_000, "x%d", "+") }, source.TooManyNames},
	{"header", func() string { return series(100_000, "x%d", ",") + "\n0\nx1" }, source.TooManyNames},
	{"expansion", fixed("(x+y+z)^5000"), source.TooManySteps},
	{"binomial", fixed("(x+1)^9000*(y+1)^300"), source.TooManyTerms},
	{"many variables", func() string { return "(" + series(100, "x%d", "+") + ")^100" }, source.TooManySteps},
	{"product", func() string { return series(60, "(x%d+1)", "*") }, source.TooManySteps},
	{"large coefficients", fixed("(1e999*x+1e999*y+7e998*z+1)^90"), source.TooManySteps},
	{"large terms", func() string { return series(5000, "7e99990*x^%d", "+") }, source.TooManySteps},
	{"denominators", func() string { return series(9000, "x^%[1]d/(1e50+%[1]d)", "+") }, source.TooManySteps},
	{"terms", func() string { return series(100_000, "%d*(x+y+z+t)*(1+u+v)", "\n") }, source.TooManyTerms},
	{"square", func() string { return "(" + series(1001, "x^%d", "+") + ")*(" + series(1000, "y^%d", "+") + ")" }, source.TooManyTerms},
	{"exponents", func() string { return "(" + series(4000, "x%d", "+") + ")*(1+y)^9" }, source.TooWide},
	{"multiple angle", fixed("cos(1000000*a) = cos(a)"), source.TooHighDegree},
	{"long recurrence", fixed("cos(9999*a) = cos(a)"), source.TooManySteps},
	{"sum of angles", func() string { return "cos(" + series(40, "a%d", "+") + ") = " + series(40, "cos(a%d)", "+") }, source.TooManySteps},
	{"index", fixed("x = y^(1/1000000)"), source.TooHighDegree},
	{"roots", func() string { return series(6000, "sqrt(x+%d) > 1", "\n") }, source.TooManyAdded},
	{"parts", func() string { return series(30_000, "1/(x+%d)", "+") }, source.TooManyParts},
	{"negations", repeated("!", 1_000_000), source.TooDeep},
	{"squared lets", func() string { return chain(100, "x", "(* a a)", "(= a 0)") }, source.TooHighDegree},
	{"squared constants", func() string { return chain(100, "3", "(* a a)", "(= a x)") }, source.TooManyDigits},
	{"nested script", func() string { return prelude + strings.Repeat("(", 1_000_000) }, source.TooDeepScript},
	{"nested calls", func() string {
		return prelude + "(define-fun f0 ((a Real)) Real a)" + definitions(100, "(define-fun f%d ((a Real)) Real (+ (f%d (* 2 a)) (f%[2]d (+ (* 2 a) 1))))") + "(assert (= (f100 x) 0))"
	}, source.TooManyTerms},
}

func fixed(s string) func() string { return func() string { return s } }

func repeated(s string, n int) func() string { return func() string { return strings.Repeat(s, n) } }

func TestLimits(t *testing.T) {
	for _, e := range excesses {
		_, _, err := readFile(e.input())
		assert.ErrorContains(t, err, string(e.want), e.name)
	}
}

func TestWithinLimits(t *testing.T) {
	for input, terms := range map[string]int{
		"x^10000 - 1e99999":                     2,
		"x = cos(pi/1000003)":                   2,
		"x = 2^(1/1000000)":                     2,
		"(x+y+z+1)^60":                          39711,
		"(x+1)^1000":                            1001,
		"(" + series(10, "x%d", "+") + ")^10":   92378,
		series(source.MaxVariables, "x%d", "+"): source.MaxVariables,
		series(1000, "x^%[1]d/%[1]d", "+"):      1000,
		strings.Repeat("(x+y)^2-", 9999) + "1":  4,
		strings.Repeat("1+x*(", source.MaxNesting) + "1" + strings.Repeat(")", source.MaxNesting): source.MaxNesting + 1,
	} {
		if s, _, err := readFile(input); assert.NoError(t, err, source.Shorten(input)) {
			assert.Len(t, s.Constraints[0].Polynomial, terms, source.Shorten(input))
		}
	}
}

// measure benchmarks f, and reports its CPU time, which depends less on what else the machine does.
func measure(b *testing.B, f func()) {
	seconds := func() float64 {
		var usage syscall.Rusage
		require.NoError(b, syscall.Getrusage(syscall.RUSAGE_SELF, &usage))
		return float64(usage.Utime.Nano()+usage.Stime.Nano()) / 1e9
	}
	start := seconds()
	for b.Loop() {
		f()
	}
	b.ReportMetric((seconds()-start)/float64(b.N), "cpu-s/op")
}

// BenchmarkRefusal also reports the memory taken from the system so far, which bounds the peak of every case before.
func BenchmarkRefusal(b *testing.B) {
	for _, e := range excesses {
		b.Run(e.name, func(b *testing.B) {
			sources := []Source{{Data: []byte(e.input())}}
			measure(b, func() {
				_, _, err := Read(sources, nil)
				require.Error(b, err)
				runtime.GC()
			})
			var m runtime.MemStats
			runtime.ReadMemStats(&m)
			b.ReportMetric(float64(m.Sys)/(1<<20), "MiB")
		})
	}
}

func BenchmarkRead(b *testing.B) {
	random := rand.New(rand.NewPCG(1, 2))
	term := func() string {
		return fmt.Sprintf("%d*x^%d*y^%d*z^%d", random.Int64N(1e12), random.IntN(100), random.IntN(100), random.IntN(100))
	}
	for _, shape := range []struct {
		name  string
		piece func() string
	}{
		{"terms", func() string { return term() + "+" }},
		{"lines", func() string { return term() + "-" + term() + "\n" }},
		{"long numbers", func() string { return series(10, fmt.Sprint(random.Int64N(1e12), "%d"), "") + term() + "+" }},
		{"brackets", func() string { return fmt.Sprintf("(x-%d/7)*(y+0.5)^2+", random.IntN(1000)) }},
	} {
		for _, megabytes := range []int{1, 10} {
			b.Run(fmt.Sprintf("%s/%dMB", shape.name, megabytes), func(b *testing.B) {
				var data []byte
				for len(data) < megabytes*1e6 {
					data = append(data, shape.piece()...)
				}
				data = append(data, 'x')
				b.SetBytes(int64(len(data)))
				measure(b, func() {
					_, _, err := Read([]Source{{Data: data}}, nil)
					require.NoError(b, err)
				})
			})
		}
	}
}

func TestAWatchStopsReading(t *testing.T) {
	large := []Source{{Data: []byte("(a+b+c+d+e+f+g+h+i+j)^10")}}
	_, _, err := WatchedTree(source.NewWatch(t.Context(), 1<<20), large, nil)
	assert.ErrorIs(t, err, source.ErrMemory)

	ctx, cancel := context.WithCancel(t.Context())
	tree, _, err := WatchedTree(source.NewWatch(ctx, 1<<30), []Source{{Data: []byte("x^2 + y^2 = 1")}}, nil)
	require.NoError(t, err)
	cancel()
	_, _, err = WatchedTree(source.NewWatch(ctx, 0), large, nil)
	assert.ErrorIs(t, err, context.Canceled)
	p, err := Point("--at", []byte("x=cos(pi/3599),y=sin(pi/3599)"), tree.Variables)
	require.NoError(t, err)
	_, err = lower.At(tree.Watched(source.NewWatch(ctx, 0)), p)
	assert.ErrorIs(t, err, context.Canceled)
}
