package index

// This file decides where each vector is kept, and finds it again by its id.
//
// A page is sixteen slots whose vectors share a centre. The pages of a centre form a list, and all but its
// last are full. To keep that so, a deleted vector's slot is given to the centre's last vector. A page
// that empties joins a list of free pages. So an edit takes the same time in an index of any size, unless it empties
// a centre.

const (
	pageSlots = 16
	noPage    = -1
	noSlot    = -1
)

type page struct {
	previous int32 // in its centre's list, or in the list of free pages
	centre   int32
	count    int64 // of the slots in use, which are its first
}

// pageOf and placeOf divide by pageSlots. A slot is never negative, which spares them Go's correction for a sign.
func pageOf(slot int) int  { return int(uint(slot) / pageSlots) }
func placeOf(slot int) int { return int(uint(slot) % pageSlots) }

// home returns where the search of the table for an id starts.
//
//go:noinline
func (x *Index) home(id uint32) int {
	hash := (id ^ x.seed) * 0x9e3779b1
	hash = (hash ^ hash>>15) * 0x85ebca6b
	return int(hash^hash>>13) & (len(x.table) - 1)
}

// probe returns the place in the table that has an id's slot plus one, or else the empty place where that belongs.
//
//go:noinline
func (x *Index) probe(id uint32) int {
	at := x.home(id)
	for x.table[at] != 0 && x.ids[x.table[at]-1] != id {
		at = (at + 1) & (len(x.table) - 1)
	}
	return at
}

// slotOf returns an id's slot, or noSlot.
//
//go:noinline
func (x *Index) slotOf(id uint32) int { return int(x.table[x.probe(id)]) - 1 }

// Has reports whether the index has a vector with this id.
func (x *Index) Has(id uint32) bool { return x.slotOf(id) != noSlot }

// nextSlot returns the first slot in use after slot, or noSlot. To visit them all, start with noSlot.
//
//go:noinline
func (x *Index) nextSlot(slot int) int {
	for slot++; slot < x.pageCount*pageSlots; slot++ {
		if int64(placeOf(slot)) < x.pages[pageOf(slot)].count {
			return slot
		}
	}
	return noSlot
}

func (x *Index) rebuildTable() {
	clear(x.table)
	for slot := x.nextSlot(noSlot); slot != noSlot; slot = x.nextSlot(slot) {
		x.table[x.probe(x.ids[slot])] = uint32(slot + 1)
	}
}

//go:noinline
func (x *Index) record(slot int) []byte { return x.records[slot*x.recordBytes:][:x.recordBytes] }

//go:noinline
func (x *Index) centreOf(slot int) int { return int(x.pages[pageOf(slot)].centre) }

// place gives a new id a slot among those of a centre. The caller then fills the record, and calls unpack.
func (x *Index) place(id uint32, centre int) int {
	last := x.lastPages[centre]
	if last == noPage || x.pages[last].count == pageSlots {
		added := x.freePage
		if added == noPage {
			added = int32(x.pageCount)
			x.pageCount++
		} else {
			x.freePage = x.pages[added].previous
		}
		x.pages[added] = page{previous: last, centre: int32(centre)}
		// The screen reads a whole page, so even its empty slots need finite numbers.
		if x.isCoded {
			x.tails[added] = pageTails{}
		}
		x.lastPages[centre] = added
		last = added
	}
	slot := int(last)*pageSlots + int(x.pages[last].count)
	x.pages[last].count++
	x.ids[slot] = id
	x.table[x.probe(id)] = uint32(slot + 1)
	x.Size++
	return slot
}

// Delete removes the vector with an id, and reports whether there was one.
func (x *Index) Delete(id uint32) bool {
	slot := x.slotOf(id)
	if slot == noSlot {
		return false
	}
	x.removeFromTable(x.probe(id))
	x.Size--
	centre := x.centreOf(slot)
	last := x.lastPages[centre]
	p := &x.pages[last]
	p.count--
	moved := int(last)*pageSlots + int(p.count)
	if moved != slot {
		x.table[x.probe(x.ids[moved])] = uint32(slot + 1)
		x.ids[slot] = x.ids[moved]
		copy(x.record(slot), x.record(moved))
		x.unpack(slot)
	}
	if p.count == 0 {
		x.lastPages[centre] = p.previous
		p.previous = x.freePage
		x.freePage = last
		x.dropIfUnused(centre)
	}
	return true
}

// removeFromTable empties a place. Later entries that probing would then miss move back into the hole.
func (x *Index) removeFromTable(hole int) {
	mask := len(x.table) - 1
	for at := (hole + 1) & mask; x.table[at] != 0; at = (at + 1) & mask {
		pastHome := (at - x.home(x.ids[x.table[at]-1])) & mask
		pastHole := (at - hole) & mask
		if pastHome >= pastHole {
			x.table[hole] = x.table[at]
			hole = at
		}
	}
	x.table[hole] = 0
}
