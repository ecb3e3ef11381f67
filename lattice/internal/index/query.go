package index

// This file scores records in full. The sums are in integers, so they are exact and the same on every platform.

import (
	"math"
	"unsafe"

	"github.com/coxeter-lattice/coxeter/lattice/internal/floats"
	"github.com/coxeter-lattice/coxeter/lattice/internal/raw"
	"github.com/coxeter-lattice/coxeter/lattice/internal/rotation"
	"github.com/coxeter-lattice/coxeter/lattice/internal/simd"
)

const (
	// blocksPerSum is how many blocks are summed in 16 bits.
	blocksPerSum = 32
	// laneBudget bounds the sum of a lane's sizes over that many blocks, as no word has a number above maxWordNumber.
	laneBudget = math.MaxInt16/maxWordNumber - blocksPerSum/2
)

// block16 is a block of a query, in integers.
type block16 [8]int16

// centreQuery is a query q made ready for the records of one centre m. With r a vector less m:
//
//	−‖q − m − r‖² = −‖p‖² − ‖r‖² + 2p·r     for p = q − m
//	q·(m + r)     = q·m + a·(m̂·r) + p·r    for p = q − a·m̂
//
// Only p·r is estimated, so a large centre adds no noise. For the cosine a is ‖m‖, which
// makes the error least for the nearest vectors. A dot product's query may have any
// length, so there a is q·m̂.
type centreQuery struct {
	constant float64
	along    float64   // a, or for the squared distance −1: the weight of a record's term
	p        []block16 // rotated, and in units of step
	step     float64

	screen screenQuery
}

// init prepares q for a prepared vector. p is scratch, and is left holding the rotated p.
func (q *centreQuery) init(x *Index, vector, centre, p []float64) {
	share := 1.0
	q.along = -1
	if x.Metric != Euclidean {
		energy := orderedDot(centre, centre)
		q.constant = orderedDot(vector, centre)
		q.along = math.Sqrt(energy)
		if x.Metric == Dot {
			q.along = q.constant * inverseRoot(energy)
			share = q.along * inverseRoot(energy)
		}
	}
	addMultiple(p, vector, centre, -share)
	if x.Metric == Euclidean {
		q.constant = -orderedDot(p, p)
	}
	rotation.Apply(p)
	q.round(p)
}

// queryOver returns a query that has only p, rounded. It keeps that in the memory of spare.
func queryOver(spare, p []float64) (q centreQuery) {
	q.p = raw.Slice[block16](raw.Start(spare), len(p)/8)
	q.round(p)
	return q
}

// round sets q.p to p, in the finest steps that cannot overflow.
func (q *centreQuery) round(p []float64) {
	most := math.SmallestNonzeroFloat32 * math.SmallestNonzeroFloat32
	for first := 0; first < len(p); first += 8 * blocksPerSum {
		end := min(first+8*blocksPerSum, len(p))
		for lane := 0; lane < 8; lane += 2 {
			sums := floats.Splat(0)
			for i := first + lane; i < end; i += 8 {
				sums = sums.Add(floats.F64x2At(p, i).Abs())
			}
			most = greater(most, greater(sums.GetElem(0), sums.GetElem(1)))
		}
	}
	q.step = most / laneBudget
	// Adding this bias rounds a number to an integer, and leaves that in the low bits of the sum.
	bias := floats.Splat(0x1.8p52)
	step := floats.Splat(q.step)
	rounded := raw.Slice[int16](raw.Start(q.p), len(p))
	for i := 0; i < len(p); i += 2 {
		pair := floats.F64x2At(p, i).Div(step).Add(bias)
		rounded[i] = int16(math.Float64bits(pair.GetElem(0)))
		rounded[i+1] = int16(math.Float64bits(pair.GetElem(1)))
	}
}

// product returns the product of p with the words of a record.
func (q *centreQuery) product(x *Index, record unsafe.Pointer) float64 {
	sum := float64(x.book.sumWords(record, x.firstBits(), q.p))
	if x.Bits > 2 {
		sum += float64(x.secondWeight() * float64(x.book.sumWords(unsafe.Add(record, 2*x.blocks), x.Bits-2, q.p)))
	}
	return sum * q.step
}

// score returns the score of the record in a slot. Higher is better, so a squared distance is negated.
func (q *centreQuery) score(x *Index, slot int) float64 {
	tails := &x.tails[pageOf(slot)]
	product := float64(q.product(x, unsafe.Pointer(&x.records[slot*x.recordBytes])) * tails.factors[placeOf(slot)])
	if x.Metric == Euclidean {
		product += product
	}
	return q.constant + (float64(q.along*tails.terms[placeOf(slot)]) + product)
}

// sumWords returns the product of p with the words of one stage, whose codes have bits bytes each.
func (s *codebook) sumWords(codes unsafe.Pointer, bits int, p []block16) (sum int64) {
	for first := 0; first < len(p); first += blocksPerSum {
		part := p[first:min(first+blocksPerSum, len(p))]
		if simd.Supported() {
			sum += s.sumWordsSIMD(unsafe.Add(codes, first*bits), bits, part)
		} else {
			sum += s.sumWordsPortable(unsafe.Add(codes, first*bits), bits, part)
		}
	}
	return sum
}

func (s *codebook) sumWordsPortable(codes unsafe.Pointer, bits int, p []block16) int64 {
	sum := 0
	tables := &s.tables[bits-1]
	for b := range p {
		code := unsafe.Add(codes, b*bits)
		w := &tables.patterns[*(*byte)(code)]
		m := &tables.masks[*raw.At[byte](code, bits-1)]
		q := &p[b]
		term := func(lane int) int { return int(w[lane]^m[lane]) * int(q[lane]) }
		sum += term(0) + term(1) + term(2) + term(3) + term(4) + term(5) + term(6) + term(7)
	}
	return int64(sum)
}
