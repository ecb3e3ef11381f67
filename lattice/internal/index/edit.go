package index

// This file puts vectors into an index, and reads them back. slots.go has Delete.

import (
	"github.com/coxeter-lattice/coxeter/lattice/internal/arena"
	"github.com/coxeter-lattice/coxeter/lattice/internal/fault"
)

// Insert gives vectors consecutive ids from firstID on, in place of any that have those ids. The vectors must
// have passed [Settings.Check], and [Index.Reserve] must have made room. It may change them. It fails only for
// want of scratch memory, before it changes anything.
func (x *Index) Insert(vectors []float64, firstID uint32, a *arena.Arena) fault.Fault {
	count := len(vectors) / x.Dimensions
	vector := arena.Take[float64](a, 8*x.blocks)
	var l learner
	l.init(x, count, a)
	if a.Exhausted() {
		return fault.Fault{Cause: fault.Memory}
	}
	for v := range count {
		id := firstID + uint32(v)
		x.NextID = max(x.NextID, int64(id)+1)
		x.prepare(vector, vectors[v*x.Dimensions:][:x.Dimensions], false)
		x.Delete(id)
		x.store(id, vector, l.sum)
		if x.isCoded {
			x.noteInsertion(id)
			l.learnFromRecent(x)
		} else if x.isCodedAt(x.Size) {
			x.codeHeldVectors(&l)
		}
	}
	return fault.Fault{}
}

// store gives a prepared vector a slot and a record. It may change the vector. spare is scratch.
func (x *Index) store(id uint32, vector, spare []float64) {
	if !x.isCoded {
		writeFloats(x.record(x.place(id, 0)), vector[:x.Dimensions])
		return
	}
	centre, _ := x.nearestCentre(vector)
	slot := x.place(id, centre)
	x.encode(x.record(slot), vector, spare, x.centre(centre))
	x.unpack(slot)
}

func (x *Index) noteInsertion(id uint32) {
	x.recent[x.insertions%heldVectors] = id
	x.insertions++
}

// codeHeldVectors learns the first centres from the held vectors, and then stores those vectors again as codes.
func (x *Index) codeHeldVectors(l *learner) {
	// Held vectors fill the first slots, or the same pages in another order.
	for slot := range heldVectors {
		x.decode(x.row(l.sample, slot), slot)
		x.noteInsertion(x.ids[slot])
	}
	x.isCoded = true
	x.empty()
	l.learn(x, heldVectors)
	for i := range heldVectors {
		x.store(x.recent[i], x.row(l.sample, i), l.sum)
	}
}

// Get writes the vector with an id to dst, as well as its code tells.
func (x *Index) Get(dst []float64, id uint32, a *arena.Arena) fault.Fault {
	vector := arena.Take[float64](a, 8*x.blocks)
	if a.Exhausted() {
		return fault.Fault{Cause: fault.Memory}
	}
	slot := x.slotOf(id)
	if slot == noSlot {
		return fault.Fault{Cause: fault.Missing}
	}
	x.decode(vector, slot)
	if x.Metric == Cosine && x.isCoded {
		scaleBy(vector, inverseRoot(dot(vector, vector)))
	}
	copy(dst, vector)
	return fault.Fault{}
}
