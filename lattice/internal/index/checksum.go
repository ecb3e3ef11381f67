package index

import "encoding/binary"

// checksum returns the CRC-32 of zlib and PNG. The standard library's needs static tables, which the module lacks.
func checksum(data []byte) uint32 {
	// Entry [k][b] is the remainder of the byte b followed by k zeros, so that eight bytes go at a time.
	var table [8][256]uint32
	for b := range 256 {
		rest := uint32(b)
		for k := range table {
			for range 8 {
				rest = rest>>1 ^ 0xedb88320&-(rest&1)
			}
			table[k][b] = rest
		}
	}
	rest := ^uint32(0)
	at := 0
	for ; at+8 <= len(data); at += 8 {
		b := (*[8]byte)(data[at:])
		rest ^= binary.LittleEndian.Uint32(b[:])
		rest = table[3][b[4]] ^ table[2][b[5]] ^ table[1][b[6]] ^ table[0][b[7]] ^
			(table[7][byte(rest)] ^ table[6][byte(rest>>8)] ^ (table[5][byte(rest>>16)] ^ table[4][rest>>24]))
	}
	for _, b := range data[at:] {
		rest = rest>>8 ^ table[0][byte(rest)^b]
	}
	return ^rest
}
