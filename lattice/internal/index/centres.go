package index

// This file chooses the centres. A vector is coded as its difference from the nearest centre, and the error
// of its code is in proportion to that difference. The origin is always a centre, so that no centre can make
// a vector's error worse than having none.
//
// Every so often the index looks at the vectors that were last inserted, and tries to place a new centre
// among some of them, as one step of k-means would. A centre never moves, because records depend on it.
// The vectors are decoded from their records, so an index learns the same whenever it was saved and opened.

import (
	"github.com/coxeter-lattice/coxeter/lattice/internal/arena"
	"github.com/coxeter-lattice/coxeter/lattice/internal/floats"
)

const (
	maxCentres = 64
	// Each centre adds a fixed cost to a search. Beyond fewCentres, or on a small sample, a new one must be a large gain.
	fewCentres = 8

	// Whenever the number of insertions doubles, the sample is heldVectors, which can show small gains. To notice a
	// new source of data soon, a small sample is also taken whenever two records in a row are much alike.
	smallSample = 8

	// A gain is measured in vectors: each adds the share of its own error that the new centre would remove.
	// So an outlier counts as one, however large it is.
	minGain = 2
	// A large gain is more than that by this share of the sample.
	largeGain = 0.2
	// meanRounds is how many times a candidate moves to the mean of the vectors that are nearer to it.
	meanRounds = 3
)

// centreLimit keeps the centres a small part of a file.
func centreLimit(size int) int { return min(maxCentres, 10+size>>7) }

//go:noinline
func (x *Index) centre(c int) []float64 { return x.row(x.centres, c) }

func (x *Index) nearestCentre(vector []float64) (nearest int, least float64) {
	for c := range x.centreCount {
		if distance := squaredDistance(vector, x.centre(c)); c == 0 || distance < least {
			nearest = c
			least = distance
		}
	}
	return nearest, least
}

// dropIfUnused removes a centre that has no vectors, unless it is the origin. The last centre takes its number.
func (x *Index) dropIfUnused(c int) {
	if c == 0 || x.lastPages[c] != noPage {
		return
	}
	x.centreCount--
	copy(x.centre(c), x.centre(x.centreCount))
	x.lastPages[c] = x.lastPages[x.centreCount]
	x.lastPages[x.centreCount] = noPage
	for p := x.lastPages[c]; p != noPage; p = x.pages[p].previous {
		x.pages[p].centre = int32(c)
	}
}

// learner is the scratch for choosing centres.
type learner struct {
	sample  []float64
	members []member
	// candidate and sum are one vector each.
	candidate, sum []float64
}

// member is what the learner knows of one vector of the sample.
type member struct {
	centre int
	err    float64 // its squared distance from that centre
	weight float64 // its weight in the candidate, or 0
}

// init takes what count more insertions will need.
func (l *learner) init(x *Index, count int, a *arena.Arena) {
	size := smallSample
	// The count passes a power of two if its highest bit changes.
	before := int64(x.insertions)
	if x.Size+count >= heldVectors && !x.isCoded || x.isCoded && before^(before+int64(count)) > before {
		size = heldVectors
	}
	l.sample = arena.Take[float64](a, 8*x.blocks*size)
	l.members = arena.Take[member](a, size)
	l.candidate = arena.Take[float64](a, 8*x.blocks)
	l.sum = arena.Take[float64](a, 8*x.blocks)
}

// recentSlot returns the slot of the vector from this many insertions ago, or noSlot.
//
//go:noinline
func (x *Index) recentSlot(back uint32) int {
	return x.slotOf(x.recent[(x.insertions-back)%heldVectors])
}

// sampleSize returns how many of the recent vectors to learn from now.
func (x *Index) sampleSize() uint32 {
	if x.insertions&(x.insertions-1) == 0 {
		return heldVectors
	}
	previous := x.recentSlot(2)
	if x.insertions%smallSample != 0 || previous == noSlot {
		return 0
	}
	// By chance, two records share about one byte in a hundred.
	latest := x.record(x.recentSlot(1))
	equal := 0
	for i, b := range x.record(previous) {
		if b == latest[i] {
			equal++
		}
	}
	if 16*equal > x.blocks+16 {
		return smallSample
	}
	return 0
}

func (l *learner) learnFromRecent(x *Index) {
	count := 0
	for back := x.sampleSize(); back > 0; back-- {
		if slot := x.recentSlot(back); slot != noSlot {
			x.decode(x.row(l.sample, count), slot)
			count++
		}
	}
	if count > 0 {
		l.learn(x, count)
	}
}

// learn adds the centres that would do the first count vectors of the sample enough good.
func (l *learner) learn(x *Index, count int) {
	for c := x.centreCount - 1; c > 0; c-- {
		x.dropIfUnused(c)
	}
	members := l.members[:count]
	known := 0
	limit := centreLimit(x.Size)
	// It stops once a few tries in a row have failed.
	for try, failures := 0, 0; failures <= count>>7 && x.centreCount < limit; try++ {
		for i := 0; i < count && known != x.centreCount; i++ {
			members[i].centre, members[i].err = x.nearestCentre(x.row(l.sample, i))
		}
		known = x.centreCount
		gain := l.propose(x, members, (try*97+count-1)%count)
		failures++
		if gain >= minGain && (x.centreCount < fewCentres && count > smallSample || gain >= minGain+float64(largeGain*float64(count))) {
			for i, v := range l.candidate {
				x.centre(x.centreCount)[i] = float64(float32(floats.Clamp(v, -MaxValue, MaxValue)))
			}
			x.centreCount++
			failures = 0
		}
	}
}

// propose sets the candidate to the mean of the vectors that lie towards one of them, and returns its gain.
func (l *learner) propose(x *Index, members []member, towards int) (gain float64) {
	// In many dimensions no vector is near another, so the candidate starts close to an old centre.
	scale := 1.0 / 64
	copy(l.candidate, x.centre(members[towards].centre))
	scaleBy(l.candidate, 1-scale)
	addMultiple(l.candidate, l.candidate, x.row(l.sample, towards), scale)

	total := 0.0
	for round := 0; ; round++ {
		previousTotal := total
		total = 0
		gain = 0
		clear(l.sum)
		for i := range members {
			m := &members[i]
			vector := x.row(l.sample, i)
			distance := squaredDistance(vector, l.candidate)
			// A vector is judged by the mean of the others, or any few vectors would seem to be a cluster.
			if round > 0 {
				others := 1 - m.weight/previousTotal
				distance /= others * others
			}
			if m.weight = 0; distance < m.err && m.err > 0x1p-900 {
				// With these weights, the mean has the greatest gain.
				m.weight = 1 / m.err
				gain += 1 - distance/m.err
				total += m.weight
				addMultiple(l.sum, l.sum, vector, m.weight)
			}
		}
		if round == meanRounds || total == 0 {
			return gain
		}
		copy(l.candidate, l.sum)
		scaleBy(l.candidate, 1/total)
	}
}
