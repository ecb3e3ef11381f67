package index

import (
	"hash/crc32"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/coxeter-lattice/coxeter/lattice/internal/testkit"
)

func TestTheChecksumIsTheStandardOneInAnyPieces(t *testing.T) {
	r := testkit.Seeded(1)
	data := make([]byte, 3*8*ringWords)
	for i := range data {
		data[i] = byte(r.Uint32())
	}
	for length := 0; length < len(data); length += 1 + length/300 {
		cut := r.IntN(length + 1)
		require.Equal(t, crc32.ChecksumIEEE(data[:length]), checksum(checksum(0, data[:cut]), data[cut:length]), "%d cut at %d", length, cut)
	}
}
