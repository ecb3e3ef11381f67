package filter

import (
	"math/bits"
	"unsafe"

	"github.com/coxeter-lattice/coxeter/lattice/internal/arena"
	"github.com/coxeter-lattice/coxeter/lattice/internal/fault"
	"github.com/coxeter-lattice/coxeter/lattice/internal/raw"
)

const (
	goldenRatio = 0x9e3779b97f4a7c15
	// slotsPerVertex keeps the table so empty that a search mostly ends at its first slot.
	slotsPerVertex = 4
	slotBytes      = 4
	vertexBytes    = 16
)

type vertex struct {
	key uint64
	// mass is the sum of the vertex's weights, in fixed point.
	mass int64
}

// table is a hash table from a key to its vertex, with linear probing. An empty slot has vertex 0, whose key is 0.
type table struct {
	vertices []vertex
	slots    []uint32
}

// scramble breaks up the regular steps between keys, which could crowd into a few parts of the table.
func scramble(key uint64) uint64 { return (key ^ key>>32) * goldenRatio }

// view is a table without its bounds checks, small enough to stay in registers.
type view struct {
	vertices, slots unsafe.Pointer
	mask            uint64 // of a slot's offset in bytes
}

func (t *table) view() view {
	return view{raw.Start(t.vertices), raw.Start(t.slots), uint64(slotBytes * (len(t.slots) - 1))}
}

func (t view) vertexAt(v uint32) *vertex {
	return (*vertex)(unsafe.Add(t.vertices, vertexBytes*int(v)))
}

// firstSlotOf returns the slot at which a search for key starts.
func (t view) firstSlotOf(key uint64) *uint32 {
	return (*uint32)(unsafe.Add(t.slots, scramble(key)>>32&t.mask))
}

// slotOf returns the slot that has the vertex with this key, or the empty one where it belongs.
func (t *table) slotOf(key uint64) *uint32 {
	for at := int(scramble(key) >> 32 / slotBytes); ; at++ {
		slot := &t.slots[at&(len(t.slots)-1)]
		if *slot == 0 || t.vertices[*slot].key == key {
			return slot
		}
	}
}

// grow moves the table, which has count vertices, to a, with room for at least needed.
func (t *table) grow(count, needed int, a *arena.Arena) fault.Fault {
	capacity := 1 << bits.Len(uint(needed))
	vertices := arena.Take[vertex](a, capacity)
	slots := arena.Take[uint32](a, slotsPerVertex*capacity)
	if a.Exhausted() {
		return fault.Fault{Cause: fault.Memory}
	}
	copy(vertices, t.vertices)
	vertices[0] = vertex{}
	clear(slots)
	t.vertices = vertices
	t.slots = slots
	for v := 1; v < count; v++ {
		*t.slotOf(vertices[v].key) = uint32(v)
	}
	return fault.Fault{}
}
