package index

import (
	"encoding/binary"

	"github.com/coxeter-lattice/coxeter/lattice/internal/raw"
)

// The CRC's polynomial divides x^300 + x^155 + x^117 + x^89 + 1, and so also that with x^64 for x. So a word of eight
// bytes can be dropped if it is added to the four words that are these distances after it (Russell's Chorba, 2024).
const (
	firstDistance  = 300 - 155
	secondDistance = 300 - 117
	thirdDistance  = 300 - 89
	lastDistance   = 300
	ringWords      = 512
)

// checksum returns the CRC-32 of zlib and PNG, given that of the bytes before, or 0. The standard library's needs static
// tables, which the module lacks.
func checksum(before uint32, data []byte) uint32 {
	var table [256]uint32
	for b := range table {
		rest := uint32(b)
		for range 8 {
			rest = rest>>1 ^ 0xedb88320&-(rest&1)
		}
		table[b] = rest
	}
	// The ring has the latest words that were dropped. The remainder so far belongs to the first word.
	var ring [ringWords]uint64
	rest := ^before
	words := len(data) / 8
	if words > 0 {
		ring[ringWords-lastDistance] = uint64(rest)
		rest = 0
	}
	for i := range uint(words) {
		word := binary.LittleEndian.Uint64(raw.At[[8]byte](raw.Start(data), int(8*i))[:]) ^
			ring[(i-firstDistance)%ringWords] ^ ring[(i-secondDistance)%ringWords] ^
			ring[(i-thirdDistance)%ringWords] ^ ring[(i-lastDistance)%ringWords]
		if i+lastDistance >= uint(words) {
			for range 8 {
				rest = rest>>8 ^ table[byte(rest)^byte(word)]
				word >>= 8
			}
		}
		// A word that went through the table is 0 by now.
		ring[i%ringWords] = word
	}
	for _, b := range data[8*words:] {
		rest = rest>>8 ^ table[byte(rest)^b]
	}
	return ^rest
}
