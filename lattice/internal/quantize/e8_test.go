package quantize

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/coxeter-lattice/coxeter/lattice/internal/testkit"
)

func TestE8CodeIsTheVoronoiCode(t *testing.T) {
	r := testkit.Seeded(7)
	for bits := MinBits; bits <= MaxBits; bits++ {
		var general voronoiCode
		var quick e8Code
		a := testkit.Arena(1 << 20)
		general.init(e8, bits, a)
		quick.init(&Header{Lattice: e8, Bits: bits, Length: MaxLength}, true, a)
		over := func(data []byte) *digitStream { return &digitStream{data: data, width: uint(bits)} }
		for range 200 {
			count := 1 + r.IntN(general.tile)
			wantData := make([]byte, count*bits)
			gotData := make([]byte, count*bits)
			want := testkit.Uniform(r, count*8, general.modulus*r.Float64()/2)
			got := slices.Clone(want)
			general.encode(want, over(wantData))
			quick.encode(got, over(gotData), &general)
			testkit.RequireSameBits(t, want, got)
			require.Equal(t, wantData, gotData)

			// Random digits often lie on the walls of the code's cell, and coarse ones more often.
			mask := []byte{255, 255, 0xcc, 0x88}[r.IntN(4)]
			for i := range wantData {
				wantData[i] = byte(r.Uint32()) & mask
			}
			general.decode(want, over(wantData))
			quick.decode(got, over(wantData))
			testkit.RequireSameBits(t, want, got, "%d bits", bits)
		}
	}
}
