package bilateral

// This file chooses a job's method, and lays out its memory.

import (
	"math"

	"github.com/coxeter-lattice/coxeter/lattice/internal/arena"
	"github.com/coxeter-lattice/coxeter/lattice/internal/fault"
	"github.com/coxeter-lattice/coxeter/lattice/internal/floats"
)

// A cluster's radius, in σ of colour. Errors grow with its square. Bytes that are their own guide need fewer digits, so
// their radius is maxByteLevels, within these bounds.
const (
	radius        = 0.6
	minByteRadius = 0.5
	maxByteRadius = 1.2
	maxByteLevels = 40
)

// plan follows the scan.
func (j *Job) plan(a *arena.Arena) fault.Fault {
	j.image.finishScan(j.hasGuide && j.image.HasAlpha)
	if !j.hasGuide {
		copy(j.guide.channels, j.image.channels)
		j.guide.hasHoles = j.image.hasHoles
	}
	spread := j.guide.finishScan(false)
	if spread > MaxSpread*j.sigmaColor {
		return fault.Fault{Cause: fault.Argument}
	}
	// A σ far above the spread changes no result, but would leave the planes with too few digits.
	const maxSigmaPerSpread = 1e4
	perLevel := perSigma / floats.Clamp(j.sigmaColor, 0, floats.Clamp(maxSigmaPerSpread*spread, 1e-300, math.MaxFloat64))
	j.guide.scaleBy(perLevel)
	j.band.top = 0
	j.usesDisc = !j.hasGuide && j.sigma <= maxDiscSigma
	if j.usesDisc {
		j.image.scaleBy(perLevel)
		return j.takeMemory(a)
	}
	j.image.scaleToFit()
	c := &j.clusters
	c.x, c.y = &j.x, &j.y
	c.channels = j.image.varying
	j.blocks.summer.hasFourColors = j.guide.varying > 3
	c.radius = perSigma * radius
	j.blocks.cutoff = cutoff
	if !j.hasGuide && j.image.Kind == Bytes {
		c.radius = float32(floats.Clamp(maxByteLevels*perLevel, perSigma*minByteRadius, perSigma*maxByteRadius))
		j.blocks.cutoff = byteCutoff
	}
	c.capacity = min(minLeaders*j.x.cells, rowSamples(&j.x, &j.y))
	return j.takeMemory(a)
}

// takeMemory starts the band again, in new memory.
func (j *Job) takeMemory(a *arena.Arena) fault.Fault {
	j.phase = lackingMemory
	b := &j.band
	if j.usesDisc {
		b.init(&j.guide.Shape, MaxGuideChannels, discRows, int(discRadius(j.sigma)), a)
		j.disc.init(b, j.sigma, j.guide.hasHoles, a)
	} else {
		b.init(&j.guide.Shape, j.image.varying, blockSide(j.sigma), 0, a)
		if float64(j.clusters.capacity)*float64(j.y.mostCells(b.rows)+3)*float64(recordStride(j.image.varying)) > maxClusterNumbers {
			return fault.Fault{Cause: fault.TooMuchWork}
		}
		j.clusters.init(b, a)
		j.blocks.init(b, &j.clusters, j.sigma, a)
	}
	if j.guide.hasHoles {
		j.holes.init(b, discRadius(j.sigma), a)
	}
	if a.Exhausted() {
		return fault.Fault{Cause: fault.Memory}
	}
	clear(b.colors.numbers)
	if j.usesDisc {
		fill(b.colors.plane(0), outside)
	}
	j.prepareBand()
	return fault.Fault{}
}
