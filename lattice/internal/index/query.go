package index

import (
	"encoding/binary"
	"math"
	"math/bits"
	"unsafe"

	"github.com/coxeter-lattice/coxeter/lattice/internal/arena"
	"github.com/coxeter-lattice/coxeter/lattice/internal/fault"
	"github.com/coxeter-lattice/coxeter/lattice/internal/floats"
	"github.com/coxeter-lattice/coxeter/lattice/internal/rotation"
)

// A scan is in integers, so it is exact and the same on every platform.
const (
	// blocksPerSum is how many blocks are summed in 16 bits. Their tables fit in a first-level cache.
	blocksPerSum = 32
	// laneBudget bounds a lane's sum of sizes over a blocksPerSum, as no word has a number above 11.
	laneBudget = math.MaxInt16/11 - blocksPerSum/2
)

// Query scores records that share a mean m. With r a vector less m:
//
//	−‖q − m − r‖² = −‖p‖² − ‖r‖² + 2p·r     for p = q − m
//	q·(m + r)     = q·m + a·(m̂·r) + p·r    for p = q − a·m̂
//
// Only p·r is estimated, so a large mean adds no noise. For the cosine a is ‖m‖, which
// makes the error least for the nearest vectors. A dot product's query may have any
// length, so there a is q·m̂.
type Query struct {
	Settings
	constant, along, step float64

	p        []word8      // mixed, in steps
	tables   [][256]int16 // at 1 bit, each block's product with each word
	codebook *codebook
}

// Init prepares q for a prepared vector.
func (q *Query) Init(x Settings, vector, mean []float64, a *arena.Arena) fault.Fault {
	q.Settings = x
	p := arena.Take[float64](a, 8*x.blocks())
	q.p = arena.Take[word8](a, x.blocks())
	q.tables = arena.Take[[256]int16](a, x.blocks()*(2-x.Bits))
	if q.codebook = x.takeCodebook(a); a.Exhausted() {
		return fault.Fault{Cause: fault.Memory}
	}
	switch x.Metric {
	case Euclidean:
		subtract(p, vector, mean, 1)
		q.constant = -floats.Dot(p, p)
	case Cosine:
		subtract(p, vector, mean, 1)
		q.constant = floats.Dot(vector, mean)
		q.along = math.Sqrt(floats.Dot(mean, mean))
	case Dot:
		toUnit := inverseLength(mean)
		q.constant = floats.Dot(vector, mean)
		q.along = q.constant * toUnit
		subtract(p, vector, mean, q.along*toUnit)
	}
	rotation.Apply(p)
	q.round(p)
	for b := range q.tables {
		tabulate(&q.tables[b], &q.p[b])
	}
	return fault.Fault{}
}

// round sets q.p to p, in the finest steps that cannot overflow.
func (q *Query) round(p []float64) {
	most := math.SmallestNonzeroFloat32 * math.SmallestNonzeroFloat32
	for first := 0; first < len(p); first += 8 * blocksPerSum {
		for lane := range 8 {
			sum := 0.0
			for i := first + lane; i < min(first+8*blocksPerSum, len(p)); i += 8 {
				sum += math.Abs(p[i])
			}
			most = floats.Clamp(sum, most, math.MaxFloat64)
		}
	}
	q.step = most / laneBudget
	for i, v := range p {
		q.p[i/8][i%8] = int16(int64(math.RoundToEven(v / q.step)))
	}
}

// tabulate writes the product of p with each word of rootOf.
func tabulate(table *[256]int16, p *word8) {
	table[0] = p[0] + p[1] + p[2] + p[3] + p[4] + p[5] + p[6]
	for i := range 7 {
		for code := range 1 << i {
			table[code|1<<i] = table[code] - 2*p[i]
		}
	}
	for code := range 128 {
		table[code] += p[7] * int16(1-2*(bits.OnesCount(uint(code))&1))
	}
	for i := range 8 {
		row := (*[8][2]int16)(unsafe.Pointer(&table[128+16*i]))
		for j := range 8 {
			product := 2 * (p[i] + p[j])
			if j < i {
				product = 2 * (p[i] - p[j])
			} else if j == i {
				product = 3 * p[i]
			}
			row[j][0], row[j][1] = product, -product
		}
	}
}

// Score writes a score for each record. Higher is better, so a squared distance is negated.
func (q *Query) Score(scores []float64, records []byte) {
	stride := q.RecordBytes()
	metric := q.Metric
	start := unsafe.Pointer(&records[:len(scores)*stride][0])
	sums := unsafe.Slice((*int64)(unsafe.Pointer(&scores[0])), len(scores))
	clear(sums)
	for first := 0; first < len(q.p); first += blocksPerSum {
		end := min(first+blocksPerSum, len(q.p))
		if q.codebook == nil {
			sumRoots(sums, unsafe.Add(start, first), stride, q.tables[first:end])
		} else {
			q.codebook.sumWords(sums, unsafe.Add(start, 2*first), stride, q.p[first:end])
		}
	}
	tails := records[q.codeBytes():]
	step := q.step
	along := q.along
	constant := q.constant
	for i, sum := range sums {
		first := binary.LittleEndian.Uint32(tails[i*stride:])
		product := float64(sum) * step
		if metric == Cosine {
			scores[i] = constant + (float64(along*fromShort(first>>16)) + float64(product*fromShort(first&0xffff)))
			continue
		}
		term := float64(math.Float32frombits(binary.LittleEndian.Uint32(tails[i*stride+4:])))
		if product = float64(product * float64(math.Float32frombits(first))); metric == Dot {
			scores[i] = constant + (float64(along*term) + product)
		} else {
			scores[i] = constant + (product + product - float64(term*term))
		}
	}
}

// sumRoots adds to each sum the entries of tables that its record's codes choose.
func sumRoots(sums []int64, codes unsafe.Pointer, stride int, tables [][256]int16) {
	whole := len(tables) &^ 7
	for i := range sums {
		at := unsafe.Add(codes, i*stride)
		sum := sums[i]
		for b := 0; b < whole; b += 8 {
			c := (*[8]byte)(unsafe.Add(at, b))
			t := (*[8][256]int16)(unsafe.Add(unsafe.Pointer(unsafe.SliceData(tables)), 512*b))
			sum += int64(t[0][c[0]]) + int64(t[1][c[1]]) + int64(t[2][c[2]]) + int64(t[3][c[3]]) +
				(int64(t[4][c[4]]) + int64(t[5][c[5]]) + int64(t[6][c[6]]) + int64(t[7][c[7]]))
		}
		for b := whole; b < len(tables); b++ {
			sum += int64(tables[b][*(*byte)(unsafe.Add(at, b))])
		}
		sums[i] = sum
	}
}
