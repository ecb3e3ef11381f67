package index

import (
	"math"
	"math/bits"
)

// An index codes each eight numbers as a word of one of two E8 codebooks, which
// docs/format.md defines. Here words are scaled to be integers.

// word8 is a word, or a part of one.
type word8 [8]int16

// The root mean square that a vector is scaled to, in each codebook's units. They
// give the least error on Gaussian data.
const (
	oneBitRMS = 1.25
	twoBitRMS = 4.15
)

// At 1 bit the words are the 240 roots of E8, doubled, and the 16 vectors ±3·eᵢ.

// evenSigns returns eight signs, set for minus: the low seven bits of b, and one that makes their count even.
func evenSigns(b int) int { return b&127 | bits.OnesCount(uint(b&127))&1<<7 }

func rootOf(code int) (word word8) {
	if code < 128 {
		signs := evenSigns(code)
		for i := range 8 {
			word[i] = int16(1 - 2*(signs>>i&1))
		}
		return word
	}
	i := code >> 4 & 7
	j := code >> 1 & 7
	sign := int16(1 - 2*(code&1))
	word[i], word[j] = 2*sign, 2*sign
	if i > j {
		word[j] = -2 * sign
	} else if i == j {
		word[i] = 3 * sign
	}
	return word
}

// ranked is a block's sizes, greatest first. Each has its coordinate in its lowest bits.
type ranked [8]int64

func (r *ranked) size(rank int) float64 { return math.Float64frombits(uint64(r[rank] &^ 7)) }
func (r *ranked) place(rank int) int    { return int(r[rank] & 7) }

// rank orders y − shift, and returns its signs.
func (r *ranked) rank(y *[8]float64, shift float64) (signs int) {
	for i := range r {
		b := math.Float64bits(y[i] - shift)
		r[i], signs = int64(b<<1>>1&^7)|int64(i), signs|int(b>>63)<<i
	}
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
	c, e, d, f = max(c, e), min(c, e), max(d, f), min(d, f)
	b, e, d, g = max(b, e), min(b, e), max(d, g), min(d, g)
	r[0], r[1], r[2], r[3], r[4], r[5], r[6], r[7] = a, max(b, c), min(b, c), max(d, e), min(d, e), max(f, g), min(f, g), h
	return signs
}

// nearestRoot returns the code of the word nearest to y, and their product. A word c
// gains c·y − ‖c‖²/2.
func nearestRoot(y *[8]float64) (code int, product float64) {
	var r ranked
	signs := r.rank(y, 0)
	for rank := range r {
		product += r.size(rank)
	}
	odd := bits.OnesCount(uint(signs)) & 1
	code = (signs ^ odd<<r.place(7)) & 127
	product -= float64(float64(2*odd) * r.size(7))

	i := r.place(0)
	j := r.place(1)
	if two := 2 * (r.size(0) + r.size(1)); two > product {
		if (signs>>i^signs>>j)&1 == 0 != (i < j) {
			i, j = j, i
		}
		code = 128 | i<<4 | j<<1 | signs>>i&1
		product = two
	}
	i = r.place(0)
	if one := float64(3 * r.size(0)); one-0.5 > product {
		code = 128 | i<<4 | i<<1 | signs>>i&1
		product = one
	}
	return code, product
}

// At 2 bits the words are 2^16 points of E8 ± ¼, times 4. One byte is a pattern of the
// sizes 2, 6 and 10, and the other is seven signs and a shift by ±1. Every size is 2
// more than a multiple of 4, so an exclusive or applies both a sign and the shift.

// sixes is how many patterns have no 10.
const sixes = 192

type codebook struct {
	// Rows of eight bytes need no shift to address. A vector load reads on into the next field.
	patterns, masks [256][8]int8
	// codes has the pattern for each set of coordinates of size 6, or −1.
	codes [256]int16
}

func (s *codebook) setPattern(code, six, ten int) {
	pattern := &s.patterns[code]
	for i := range pattern {
		pattern[i] = int8(2 + 4*(six>>i&1) + 8*(ten>>i&1))
	}
	// A point of E8 has an even number of minus signs and sixes together.
	pattern[7] *= int8(1 - 2*(bits.OnesCount(uint(six))&1))
}

func (s *codebook) init() {
	code := 0
	fives := 0
	for b := range 256 {
		signs := evenSigns(b)
		for i := range 8 {
			// For a plus and a minus, these are 1 and −3 to shift up, and 3 and −1 to shift down.
			s.masks[b][i] = int8(1 + 2*(b>>7) - 4*(signs>>i&1))
		}
		count := bits.OnesCount(uint(b))
		if count == 5 {
			fives++
		}
		if s.codes[b] = -1; count < 5 || count == 5 && (fives%2 == 1 || fives == 56) {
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

func (s *codebook) word(pattern, mask byte) (word word8) {
	for i := range word {
		word[i] = int16(s.patterns[pattern][i] ^ s.masks[mask][i])
	}
	return word
}

// nearest returns the two bytes of the word nearest to y, but for a few words with five sixes that it passes over.
func (s *codebook) nearest(y *[8]float64) (pattern, mask byte) {
	var r ranked
	least := math.MaxFloat64
	for down := range 2 {
		shift := float64(1 - 2*down)
		signs := r.rank(y, shift)
		// With the wrong parity the least coordinate takes the other sign. Costs are squared distances.
		parity := bits.OnesCount(uint(signs)) & 1
		cost := 0.0
		flip := float64(8 * r.size(7))
		for rank := range r {
			cost += float64((r.size(rank) - 2) * (r.size(rank) - 2))
		}
		// A choice is a cost with a pattern and its parity in the lowest bits, so that choosing needs no branch.
		choice := func(cost float64, code, sixes int) int64 {
			odd := (parity + sixes) & 1
			return int64(math.Float64bits(cost+float64(float64(odd)*flip)+1))&^511 | int64(odd<<8|code)
		}
		ten := cost + 96 - float64(16*r.size(0))
		first := r.place(0)
		best := min(choice(cost, 0, 0), choice(ten, sixes+9*first, 0), choice(ten+32-float64(8*r.size(1)), sixes+8*first+r.place(1), 1))
		set := 0
		for rank := range 5 {
			if set |= 1 << r.place(rank); s.codes[set&255] < 0 {
				break
			}
			cost += 32 - float64(8*r.size(rank))
			best = min(best, choice(cost, int(s.codes[set&255]), rank+1))
		}
		if total := math.Float64frombits(uint64(best)); total < least {
			least = total
			pattern = byte(best)
			mask = byte((signs^int(best>>8&1)<<r.place(7))&127 | down<<7)
		}
	}
	return pattern, mask
}
