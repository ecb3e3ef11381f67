package lattice

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/coxeter-lattice/coxeter/lattice/internal/testkit"
)

func TestEstimatePeriodStaysInRange(t *testing.T) {
	got, err := EstimatePeriodWith([]float64{0, 10.1, 40.4, 70.7}, 10, 10, PeriodOptions{MaxFalseAlarm: 1})
	require.NoError(t, err)
	testkit.RequireSameBits(t, []float64{10}, []float64{got.Period})
	assert.Equal(t, []int{0, 1, 4, 7}, got.Indices)
}
