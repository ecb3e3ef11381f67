package index

// This file keeps the ids that a search is confined to.

import "github.com/coxeter-lattice/coxeter/lattice/internal/arena"

// maxBitsPerVector is the most that a set may take for each vector, to have a bit for each id.
const maxBitsPerVector = 32

// subset is a set of vectors. It has a bit for each id, which needs no lookup, or if the ids are too sparse for each slot.
type subset struct {
	bits   []uint32
	isByID bool
}

// init leaves the bits to be cleared, once the arena is known to have had room.
func (s *subset) init(x *Index, a *arena.Arena) {
	s.isByID = x.NextID <= maxBitsPerVector*int64(x.Size)
	count := int64(len(x.ids))
	if s.isByID {
		count = x.NextID
	}
	s.bits = arena.Take[uint32](a, int(count/32+1))
}

// add takes any integer, and reports whether it is new to the set and may be in the index.
func (s *subset) add(x *Index, id float64) bool {
	if id < 0 || id >= float64(x.NextID) {
		return false
	}
	place := uint32(int64(id))
	if !s.isByID {
		slot := x.slotOf(place)
		if slot == noSlot {
			return false
		}
		place = uint32(slot)
	}
	before := s.bits[place/32]
	s.bits[place/32] |= 1 << (place % 32)
	return s.bits[place/32] != before
}

// allows reports whether the vector in a slot is in the set. One that was never made allows all.
func (s *subset) allows(x *Index, slot int) bool {
	if s.bits == nil {
		return true
	}
	place := uint32(slot)
	if s.isByID {
		place = x.ids[slot]
	}
	return s.bits[place/32]>>(place%32)&1 != 0
}
