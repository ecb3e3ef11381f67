package index

// A varint has seven bits in each byte, lowest first. Each byte but the last has the bit varintMore.
const (
	varintBits     = 7
	varintMore     = 1 << varintBits
	maxVarintBytes = 5
)

// readVarint returns the number at the start of data, and its length. That is 0 if it does not end.
func readVarint(data []byte) (value int64, length int) {
	for i, b := range data[:min(len(data), maxVarintBytes)] {
		value |= int64(b%varintMore) << (varintBits * i & 63)
		if b < varintMore {
			return value, i + 1
		}
	}
	return 0, 0
}

func writeVarint(data []byte, value int64) (length int) {
	for ; value >= varintMore; value >>= varintBits {
		data[length] = byte(value | varintMore)
		length++
	}
	data[length] = byte(value)
	return length + 1
}
