package index

// This file decides when the index looks for a new centre, and among which of its recent vectors.
//
// Whenever the number of insertions doubles, the sample is all the recent vectors, which can show small gains.
//
// A new source of data must be noticed sooner, even if it is a small share of what comes. Its vectors are all on one
// side of their old centre, so their words are alike. So every few insertions the index picks one of the latest
// records, and samples those that are like it. For most records a quick look shows that none is.
//
// Copies of a record count once, since a centre would do nothing to tell them apart.

import (
	"math"
	"unsafe"
)

const (
	// A record is picked once in 2^pickBits insertions.
	pickBits = 3
	// A sample of like records has from minAlike to maxAlike of them.
	minAlike = 8
	maxAlike = 16
	// The look for like records ends when fewer than one in rarestShare has been.
	rarestShare = 32

	// The rotation makes the first blocks of a record as good as any, so only these are compared.
	comparedBlocks = 16
	// Records are alike if the cosine between their words is above minCosine, and above chanceSigmas standard deviations
	// of that between unrelated records.
	minCosine    = 0.3
	chanceSigmas = 2.5
)

// recentSlot returns the slot of the vector from this many insertions ago, or noSlot.
//
//go:noinline
func (x *Index) recentSlot(back uint32) int {
	return x.slotOf(x.recent[(x.insertions-back)%heldVectors])
}

// learnFromRecent takes a sample if one is due, and adds the centres that it calls for.
func (l *learner) learnFromRecent(x *Index) {
	count := 0
	if x.insertions&(x.insertions-1) == 0 {
		count = l.chooseAll(x)
	} else if x.insertions%(1<<pickBits) == 0 {
		count = l.chooseAlike(x)
	}
	if count == 0 {
		return
	}
	for i := range count {
		x.decode(x.row(l.sample, i), l.members[i].slot)
	}
	l.learn(x, count)
}

// choose adds a slot to the count members so far, unless it is a copy of one. It returns the new count.
func (l *learner) choose(x *Index, slot, count int) int {
	record := x.record(slot)
	ends := uint64(uint32At(record, 0))<<32 | uint64(uint32At(record, len(record)-4))
	for i := range count {
		if l.members[i].ends == ends {
			return count
		}
	}
	l.members[count].slot = slot
	l.members[count].ends = ends
	return count + 1
}

// chooseAll makes the recent vectors the members, oldest first, and returns their number.
func (l *learner) chooseAll(x *Index) (count int) {
	for back := uint32(heldVectors); back > 0; back-- {
		slot := x.recentSlot(back)
		if slot != noSlot {
			count = l.choose(x, slot, count)
		}
	}
	return count
}

// chooseAlike makes the members some recent vectors that are alike, and returns their number, or 0 if there are too few.
func (l *learner) chooseAlike(x *Index) (count int) {
	// Multiples of the golden ratio fall in step with no regular order of the sources.
	const goldenRatio = 0x9e3779b9
	picked := x.recentSlot(1 + x.insertions*goldenRatio>>(32-pickBits))
	if picked == noSlot {
		return 0
	}
	words := l.wordsOf(x, picked)
	cosine := greater(chanceSigmas/math.Sqrt(float64(x.Dimensions)), minCosine)
	least := int64(cosine * float64(x.productWith(words, picked)))
	// The more centres are taken, the longer a source must last to get one. So short bursts cannot take them all.
	hasLasted := false
	for back := 1; back <= heldVectors && back <= rarestShare*max(count, 1); back++ {
		slot := x.recentSlot(uint32(back))
		if slot == noSlot || x.productWith(words, slot) < least {
			continue
		}
		hasLasted = back >= x.centreCount
		if count < maxAlike {
			count = l.choose(x, slot, count)
		} else if hasLasted {
			break
		}
	}
	if count < minAlike || !hasLasted {
		return 0
	}
	return count
}

// wordsOf returns the first words of a record, as a query has them.
func (l *learner) wordsOf(x *Index, slot int) []block16 {
	words := l.sum[:8*min(x.blocks, comparedBlocks)]
	clear(words)
	x.book.addWords(words, x.record(slot), x.firstBits(), 1)
	return queryOver(l.candidate, words).p
}

func (x *Index) productWith(words []block16, slot int) int64 {
	return x.book.sumWords(unsafe.Pointer(&x.record(slot)[0]), x.firstBits(), words)
}
