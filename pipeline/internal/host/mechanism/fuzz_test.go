package mechanism_test

import (
	"context"
	"math/rand/v2"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"realdim/pipeline/internal/host/mechanism"
	"realdim/pipeline/internal/host/mechanism/mechanismtest"
	"realdim/pipeline/internal/host/mechanism/mobility"
	"realdim/pipeline/internal/host/parse/source"
)

// survives checks that a text is refused at a place, or else gets bounds that are in order.
func survives(t *testing.T, m *mechanism.Model, err error) {
	if err != nil {
		require.IsType(t, &source.Error{}, err)
		require.Positive(t, err.(*source.Error).Line, err)
		return
	}
	ctx, stop := context.WithTimeout(t.Context(), time.Second)
	defer stop()
	r, err := mobility.Analyse(ctx, m, mobility.Question{
		Tolerance: mobility.DefaultTolerance,
		Search: func(_ context.Context, g mobility.Germ) (mobility.Finding, error) {
			return mobility.Finding{Bounds: g.Known}, nil
		},
	})
	require.LessOrEqual(t, r.Lower, r.Upper, err)
}

func fuzz(f *testing.F, seeds ...string) {
	for text := range faults {
		if len(text) < 1000 && text[:4] == seeds[0][:4] {
			f.Add(text)
		}
	}
	for _, text := range seeds {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		m, err := read("f", text)
		survives(t, m, err)
	})
}

func fourBar() *mechanismtest.Design {
	return mechanismtest.Families[0].New(rand.New(rand.NewPCG(1, 1)))
}

func FuzzMJCF(f *testing.F) {
	fuzz(f, fourBar().MJCF(3), inWorld(
		"<body name='a' euler='1 2 3'><joint name='j' range='1 1' ref='2'/><joint name='k' type='slide'/><site name='s' pos='1 0 0'/></body><site name='t'/>",
		"<tendon><fixed name='f'><joint joint='k' coef='2'/></fixed></tendon>"+
			"<equality><connect site1='s' site2='t'/><joint joint1='j' joint2='k' polycoef='0 1 2'/><tendon tendon1='f'/></equality>"))
}

func FuzzURDF(f *testing.F) {
	fuzz(f, robot("planar", "<origin xyz='1 0 0' rpy='0 1 0'/>"), robot("prismatic", "<limit lower='1' upper='1'/><mimic joint='j' multiplier='2'/>"))
}

func FuzzSDF(f *testing.F) {
	fuzz(f, fourBar().SDF(3), model("1.7", "<model name='n' placement_frame='b'><link name='b'/></model><frame name='f'><pose>1 0 0 0 0 0</pose></frame>"+
		"<joint name='j' type='universal'><parent>f</parent><child>n::b</child><axis/><axis2><mimic joint='j'/></axis2></joint>"))
}

func FuzzLoops(f *testing.F) {
	f.Add("closed_loop: [[a, b]]\ntype: [3d]\njoint_name: [j]\njoint_type: [SPHERICAL]\n")
	folder := f.TempDir()
	f.Fuzz(func(t *testing.T, text string) {
		require.NoError(t, os.WriteFile(filepath.Join(folder, "r.yaml"), []byte(text), 0o644))
		m, err := read(filepath.Join(folder, "r.urdf"), robot("revolute", "<origin xyz='1 0 0'/>"))
		survives(t, m, err)
	})
}
