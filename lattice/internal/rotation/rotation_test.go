package rotation

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/coxeter-lattice/coxeter/lattice/internal/floats"
	"github.com/coxeter-lattice/coxeter/lattice/internal/testkit"
)

func TestRotationIsOrthogonal(t *testing.T) {
	for length := 1; length < 300; length++ {
		before := testkit.Gaussian(1, length)
		v := slices.Clone(before)
		Apply(v)
		require.InEpsilon(t, floats.Dot(before, before), floats.Dot(v, v), 1e-12)
		Invert(v)
		require.InDeltaSlice(t, before, v, 1e-12)
	}
}
