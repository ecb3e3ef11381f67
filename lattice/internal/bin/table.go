package bin

// This file is the hash table from points to bins. It is open-addressed, with linear probing, and at most half full.
//
// The highest bits of a hash choose a slot. A slot is 0, or has a bin's number plus one, with a tag of other bits of
// the hash above it. The tag spares nearly every probe of a wrong slot from reading that bin's point.

import (
	"math/bits"

	"github.com/coxeter-lattice/coxeter/lattice/internal/raw"
)

const (
	// numberBits holds any bin's number plus one.
	numberBits = 25
	numberMask = 1<<numberBits - 1

	goldenRatio = 0x9e3779b97f4a7c15
)

type table struct {
	slots []uint32
	shift uint // from a hash to its slot
	seed  uint64
	// fetched is of no use, but keeps the compiler from dropping the loads of hashChunk.
	fetched uint32
}

func slotsFor(capacity int) int { return 1 << bits.Len(uint(2*capacity-1)) }

func tagOf(hash uint64) uint32 { return uint32(hash) &^ numberMask }

// bitsAt returns the bits of values[i], without a bounds check. The checks would be most of the work of these loops.
func bitsAt(values []float64, i int) *uint64 { return raw.At[uint64](raw.Start(values), 8*i) }

// mix adds a number to a hash. A product alone would not do: on a regular grid only the high bits of a
// float64 vary, and a product moves bits only upwards.
func mix(hash, number uint64) uint64 {
	hash += number
	return (hash ^ hash>>32) * goldenRatio
}

func (t *table) hash(point []float64) uint64 {
	hash := t.seed
	for i := range point {
		hash = mix(hash, *bitsAt(point, i))
	}
	// Without a last round, some regular steps of the last number would crowd into a few parts of the table.
	return mix(hash, 0)
}

// rebuild moves the table to slots, and enters the points, which all differ.
func (t *table) rebuild(slots []uint32, points []float64, width int) {
	clear(slots)
	t.slots = slots
	t.shift = uint(bits.LeadingZeros64(uint64(len(slots) - 1)))
	for bin := 0; bin*width < len(points); bin++ {
		hash := t.hash(points[bin*width:][:width])
		at := int(hash >> (t.shift & 63))
		for slots[at] != 0 {
			at = (at + 1) & (len(slots) - 1)
		}
		slots[at] = tagOf(hash) | uint32(bin+1)
	}
}

// hashChunk hashes count points, and reads the first slot of each. No branch depends on those, so the processor fetches
// many at once, and they are in its cache for the probes.
func (g *Groups) hashChunk(count int) {
	t := &g.table
	width := g.width
	points := g.chunkPoints
	hashes := g.hashes[:count]
	if width == 2 {
		seed := t.seed
		for v := range hashes {
			point := pairAt(points, v)
			hashes[v] = mix(mix(mix(seed, point.x), point.y), 0)
		}
	} else {
		for v := range hashes {
			hashes[v] = t.hash(points[v*width:][:width])
		}
	}
	slots := t.slots
	shift := t.shift & 63
	var fetched uint32
	for _, hash := range hashes {
		fetched |= slots[hash>>shift]
	}
	t.fetched = fetched
}

// assign finds or starts the bin of each of the chunk's points.
func (g *Groups) assign(indices []uint32) {
	width := g.width
	slots := g.table.slots
	points := g.chunkPoints
	count := g.Count
	for v, hash := range g.hashes[:len(indices)] {
		tag := tagOf(hash)
		for at := int(hash >> (g.table.shift & 63)); ; at = (at + 1) & (len(slots) - 1) {
			if slots[at] == 0 {
				for i := range width {
					*bitsAt(g.Points, count*width+i) = *bitsAt(points, v*width+i)
				}
				g.founders[count-g.Count] = uint32(v)
				indices[v] = uint32(count)
				count++
				slots[at] = tag | uint32(count)
				break
			}
			number := slots[at] ^ tag
			if number > numberMask {
				continue
			}
			var difference uint64
			for i := range width {
				difference |= *bitsAt(g.Points, int(number-1)*width+i) ^ *bitsAt(points, v*width+i)
			}
			if difference == 0 {
				indices[v] = number - 1
				break
			}
		}
	}
	g.Count = count
}

// pair is the bits of a point of width 2.
type pair struct{ x, y uint64 }

func pairAt(values []float64, i int) *pair { return raw.At[pair](raw.Start(values), 16*i) }

// assignPairs is assign for the commonest width. Without the inner loops it is twice as fast.
func (g *Groups) assignPairs(indices []uint32) {
	slots := g.table.slots
	shift := g.table.shift & 63
	points := g.chunkPoints
	known := g.Points
	count := g.Count
	for v, hash := range g.hashes[:len(indices)] {
		point := *pairAt(points, v)
		tag := tagOf(hash)
		for at := int(hash >> shift); ; at = (at + 1) & (len(slots) - 1) {
			if slots[at] == 0 {
				*pairAt(known, count) = point
				g.founders[count-g.Count] = uint32(v)
				indices[v] = uint32(count)
				count++
				slots[at] = tag | uint32(count)
				break
			}
			number := slots[at] ^ tag
			if number <= numberMask && *pairAt(known, int(number-1)) == point {
				indices[v] = number - 1
				break
			}
		}
	}
	g.Count = count
}
