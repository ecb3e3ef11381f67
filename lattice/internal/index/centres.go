package index

// This file chooses the centres. A vector is coded as its difference from the nearest centre, and the error
// of its code is in proportion to that difference. The origin is always a centre, so that no centre can make
// a vector's error worse than having none.
//
// Every so often the index takes a sample of its recent vectors (sample.go), and tries to place a new centre
// among some of them, as one step of k-means would. A centre never moves, because records depend on it.
// The vectors are decoded from their records, so an index learns the same whenever it was saved and opened.

import (
	"math/bits"

	"github.com/coxeter-lattice/coxeter/lattice/internal/arena"
	"github.com/coxeter-lattice/coxeter/lattice/internal/floats"
)

const (
	maxCentres = 64
	// Each centre adds a fixed cost to a search. Beyond fewCentres, or on a small sample, a new one must be a large gain.
	fewCentres = 8

	// An index may have baseCentres, and one more for each vectorsPerCentre. That keeps them a small part of a file.
	baseCentres      = 10
	vectorsPerCentre = 128

	// A gain is measured in vectors: each adds the share of its own error that the new centre would remove.
	// So an outlier counts as one, however large it is.
	minGain = 2
	// A large gain is more than that by this share of the sample.
	largeGain = 0.2
	// meanRounds is how many times a candidate moves to the mean of the vectors that are nearer to it.
	meanRounds = 3
	// In many dimensions no vector is near another, so a candidate starts only this far from an old centre towards one.
	firstStep = 1.0 / 64
	// A sample is given up after one failed candidate, and one more for each membersPerFailure.
	membersPerFailure = 128
	// memberStride is a prime, so that the candidates start towards members from all parts of the sample.
	memberStride = 97
	// minError keeps the weight 1/err finite.
	minError = 0x1p-900
)

//go:noinline
func centreLimit(size int) int { return min(maxCentres, baseCentres+size/vectorsPerCentre) }

//go:noinline
func (x *Index) centre(c int) []float64 { return x.row(x.centres, c) }

func (x *Index) nearestCentre(vector []float64) (nearest int, least float64) {
	for c := range x.centreCount {
		distance := squaredDistance(vector, x.centres[c*len(vector):])
		if c == 0 || distance < least {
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
	slot   int
	ends   uint64 // the first and last bytes of its record, which only a copy or a near copy shares
	centre int
	err    float64 // its squared distance from that centre
	weight float64 // its weight in the candidate, or 0
}

// init takes what count more insertions will need.
func (l *learner) init(x *Index, count int, a *arena.Arena) {
	size := maxAlike
	before := uint64(x.insertions)
	passesPowerOfTwo := bits.Len64(before+uint64(count)) > bits.Len64(before)
	willDouble := x.isCoded && passesPowerOfTwo
	willBeCoded := !x.isCoded && x.isCodedAt(x.Size+count)
	if willDouble || willBeCoded {
		size = heldVectors
	}
	l.sample = arena.Take[float64](a, 8*x.blocks*size)
	l.members = arena.Take[member](a, size)
	l.candidate = arena.Take[float64](a, 8*x.blocks)
	l.sum = arena.Take[float64](a, 8*x.blocks)
}

// learn adds the centres that would do the first count vectors of the sample enough good.
func (l *learner) learn(x *Index, count int) {
	for c := x.centreCount - 1; c > 0; c-- {
		x.dropIfUnused(c)
	}
	members := l.members[:count]
	l.assign(x, members)
	failures := 0
	for try := 0; failures <= count/membersPerFailure && x.centreCount < centreLimit(x.Size); try++ {
		gain := l.propose(x, members, (try*memberStride+count-1)%count)
		if gain < x.gainNeeded(count) {
			failures++
			continue
		}
		failures = 0
		// A file has a centre as float32s.
		for i, v := range l.candidate {
			x.centre(x.centreCount)[i] = float64(float32(floats.Clamp(v, -MaxValue, MaxValue)))
		}
		x.centreCount++
		l.assign(x, members)
	}
}

// assign gives each member its nearest centre.
func (l *learner) assign(x *Index, members []member) {
	for i := range members {
		members[i].centre, members[i].err = x.nearestCentre(x.row(l.sample, i))
	}
}

// gainNeeded returns what a new centre must gain on a sample of count vectors.
func (x *Index) gainNeeded(count int) float64 {
	if x.centreCount < fewCentres && count > maxAlike {
		return minGain
	}
	// The error of the codes hides some of the gain.
	return (minGain + float64(largeGain*float64(count))) * x.shrinkage()
}

// propose sets the candidate to the mean of the vectors that lie towards one of them, and returns its gain.
func (l *learner) propose(x *Index, members []member, towards int) (gain float64) {
	copy(l.candidate, x.centre(members[towards].centre))
	scaleBy(l.candidate, 1-firstStep)
	addMultiple(l.candidate, l.candidate, x.row(l.sample, towards), firstStep)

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
			m.weight = 0
			if distance < m.err && m.err > minError {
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
