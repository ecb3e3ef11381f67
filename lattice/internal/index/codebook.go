package index

import (
	"math"
	"math/bits"
)

// An index codes each eight numbers as a word of one of two E8 codebooks, which
// docs/format.md defines. Here words are scaled to be integers.

// At 1 bit the words are the 240 roots of E8, doubled, and the 16 vectors ±3·eᵢ.

// signWords is how many codes of 1 bit are words of eight signs. They come first.
const signWords = 128

// evenSigns returns eight signs, set for minus: the low seven bits of b, and one that makes their count even.
func evenSigns(b int) int { return b&127 | bits.OnesCount(uint(b&127))&1<<7 }

// setRoot fills in what the codebook has for a code of 1 bit.
func (s *codebook) setRoot(code int) {
	word := &s.tables[0].patterns[code]
	if code < signWords {
		s.halves[code] = s.signs[code]
		for i := range 8 {
			word[i] = int8(1 - 2*(s.signs[code]>>(i&7)&1))
		}
		return
	}
	i := code >> 4 & 7
	j := code >> 1 & 7
	minusI := code & 1
	minusJ := minusI
	if i > j {
		minusJ ^= 1
	}
	word[i] = int8(2 - 4*minusI)
	word[j] = int8(2 - 4*minusJ)
	if i == j {
		word[i] = int8(3 - 6*minusI)
	}
	s.halves[code] = byte((2*i+minusI)<<4 | 2*j + minusJ)
}

// The searches for a nearest word are in fixed point, so that choosing between words needs no branch.
// The lowest bits of a size hold its coordinate, and those of a cost hold its code.
const one = 1 << 24

// fixed returns a number below 2^20 in fixed point, without the three lowest bits. So 1 becomes one/8.
func fixed(v float64) int64 {
	return int64(math.Float64bits(v+0x1.8p31)) - int64(math.Float64bits(0x1.8p31))
}

// sizeAt returns about the size of a result of fixed, with the coordinate i as the three lowest bits.
func sizeAt(v, i int64) int64 { return (v^v>>63)<<3 + i }

// nearestRoots writes the code of the word nearest to each block of y. A word c gains c·y − ‖c‖²/2.
func nearestRoots(codes []byte, y []float64) {
	for b := range len(y) / 8 {
		block := blockAt(y, b)
		var signs int64
		var sum int64
		var first int64
		var second int64
		least := int64(math.MaxInt64)
		for i := int64(7); i >= 0; i-- {
			v := fixed(block[i])
			signs += signs - v>>63
			size := sizeAt(v, i)
			sum += size
			least = min(least, size)
			second = max(second, min(first, size))
			first = max(first, size)
		}
		// With an odd number of minuses, the smallest coordinate takes the other sign.
		odd := int64(bits.OnesCount(uint(signs)) & 1)
		best := (sum-2*odd*least)<<8 | (signs^odd<<(least&7))&127

		i := first & 7
		j := second & 7
		best = max(best, (3*first-one/2)<<8|128|i<<4|i<<1|signs>>i&1)
		// The order of the two coordinates says whether their signs differ.
		swap := -((signs>>i ^ signs>>j ^ (j-i)>>63) & 1) & (i ^ j)
		i ^= swap
		j ^= swap
		codes[b] = byte(max(best, 2*(first+second)<<8|128|i<<4|j<<1|signs>>(i&7)&1))
	}
}

// At 2 bits the words are 2^16 points of E8 ± ¼, times 4. One byte is a pattern of the
// sizes 2, 6 and 10, and the other is seven signs and a shift by ±1. Every size is 2
// more than a multiple of 4, so an exclusive or applies both a sign and the shift.

const (
	// sixes is how many patterns have no 10.
	sixes = 192
	// maxWordNumber is the greatest size of a number in a word.
	maxWordNumber = 11
	// setsOfFive is the number of ways to choose five coordinates. Only the odd-numbered sets, and the last, have a pattern.
	setsOfFive = 56
)

// codebook has the words of both sizes.
type codebook struct {
	// tables[bits−1] gives a word as the exclusive or of the pattern of its first byte and the mask of its
	// last. At 1 bit the masks are zero. A SIMD load of the last row reads on into the next field.
	tables [2]struct{ patterns, masks [256][8]int8 }
	// codes has the pattern for each set of coordinates of size 6, or −1.
	codes [256]int16
	// These are for the screen: the signs of each byte, and the two half-bytes of each code of 1 bit.
	signs, halves [256]byte
}

//go:noinline
func (s *codebook) setPattern(code, six, ten int) {
	pattern := &s.tables[1].patterns[code]
	for i := range pattern {
		pattern[i] = int8(2 + 4*(six>>i&1) + 8*(ten>>i&1))
	}
	// A point of E8 has an even number of minus signs and sixes together.
	pattern[7] *= int8(1 - 2*(bits.OnesCount(uint(six))&1))
}

// init fills in a codebook of zeros.
func (s *codebook) init() {
	code := 0
	fives := 0
	for b := range 256 {
		signs := evenSigns(b)
		s.signs[b] = byte(signs)
		s.setRoot(b)
		for i := range 8 {
			// For a plus and a minus, these are 1 and −3 to shift up, and 3 and −1 to shift down.
			s.tables[1].masks[b][i] = int8(1 + 2*(b>>7) - 4*(signs>>i&1))
		}
		count := bits.OnesCount(uint(b))
		if count == 5 {
			fives++
		}
		s.codes[b] = -1
		if count < 5 || count == 5 && (fives%2 == 1 || fives == setsOfFive) {
			s.setPattern(code, b, 0)
			s.codes[b] = int16(code)
			code++
		}
	}
	for pair := range 64 {
		ten := 1 << (pair >> 3)
		s.setPattern(sixes+pair, 1<<(pair&7)&^ten, ten)
	}
}

// addWords adds weight times the words of one stage to dst. Their codes have bits bytes each.
func (s *codebook) addWords(dst []float64, codes []byte, bits int, weight float64) {
	tables := &s.tables[bits-1]
	// Looking up the multiples of a word's numbers is quicker than converting each.
	var multiples [32]float64
	for v := -maxWordNumber; v <= maxWordNumber; v++ {
		multiples[v&31] = weight * float64(v)
	}
	for b := range len(dst) / 8 {
		block := blockAt(dst, b)
		pattern := &tables.patterns[codes[b*bits]]
		mask := &tables.masks[codes[b*bits+bits-1]]
		for i := 0; i < 8; i += 2 {
			block[i] += multiples[(pattern[i]^mask[i])&31]
			block[i+1] += multiples[(pattern[i+1]^mask[i+1])&31]
		}
	}
}

// encode writes the codes of the words nearest to the blocks of y.
func (s *codebook) encode(codes []byte, y []float64, bits int) {
	if bits == 1 {
		nearestRoots(codes, y)
		return
	}
	for b := range len(y) / 8 {
		block := blockAt(y, b)
		best := min(s.nearestShifted(block, 0), s.nearestShifted(block, 1))
		codes[2*b] = byte(best)
		codes[2*b+1] = byte(best >> 8)
	}
}

// nearestShifted finds the nearest word of 2 bits that is shifted up, or if down is 1 shifted down. It passes
// over a few words with five sixes. It returns a cost, with the word's two bytes below it. A cost is an eighth of
// the squared distance, less a part that all words share.
func (s *codebook) nearestShifted(y *[8]float64, down int64) int64 {
	shift := (1 - 2*down) * (one / 8)
	var signs int64
	var cost int64
	var sizes [8]int64
	var sum int64
	for i := int64(7); i >= 0; i-- {
		v := fixed(y[i]) - shift
		signs += signs - v>>63
		sizes[i] = sizeAt(v, i)
		sum += v
		cost += sizes[i]
	}
	cost = (sum*(8*down-4) - cost) >> 1
	sortExtremes(&sizes)

	// With the wrong parity the smallest coordinate takes the other sign. These are the cost of that and
	// the second byte, for an even and for an odd number of sixes.
	parity := int64(bits.OnesCount(uint(signs)) & 1)
	right := (signs&127 | down<<7) << 8
	wrong := sizes[7]<<16 | (right ^ 1<<(sizes[7]&7)&127<<8)
	even := right + parity*(wrong-right)
	odd := right + wrong - even

	first := sizes[0] & 7
	ten := cost + 12*one - 2*sizes[0]
	best := min(cost<<16+even, ten<<16+even+sixes+9*first, (ten+4*one-sizes[1])<<16+odd+sixes+8*first+sizes[1]&7)
	set := 0
	for rank := range 5 {
		set |= 1 << (sizes[rank] & 7)
		cost += 4*one - sizes[rank]
		// A set that has no pattern has the code −1, which makes this choice too dear.
		code := int64(s.codes[set&255])
		best = min(best, cost<<16+odd+code&(1<<60-1))
		even, odd = odd, even
	}
	return best
}

// sortExtremes is a sorting network. It puts the five greatest first, in order, and the least last.
func sortExtremes(r *[8]int64) {
	a := r[0]
	b := r[1]
	c := r[2]
	d := r[3]
	e := r[4]
	f := r[5]
	g := r[6]
	h := r[7]
	a, c, b, d, e, g, f, h = max(a, c), min(a, c), max(b, d), min(b, d), max(e, g), min(e, g), max(f, h), min(f, h)
	a, e, b, f, c, g, d, h = max(a, e), min(a, e), max(b, f), min(b, f), max(c, g), min(c, g), max(d, h), min(d, h)
	a, b, c, d, e, f, g, h = max(a, b), min(a, b), max(c, d), min(c, d), max(e, f), min(e, f), max(g, h), min(g, h)
	c, e, d = max(c, e), min(c, e), max(d, f)
	b, e, d = max(b, e), min(b, e), max(d, g)
	r[0], r[1], r[2], r[3], r[4], r[7] = a, max(b, c), min(b, c), max(d, e), min(d, e), h
}
