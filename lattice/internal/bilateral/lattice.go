package bilateral

// This file filters a tile on the permutohedral lattice. Positions use the whole picture's x and y, so that all the tiles
// share one lattice, and agree at their edges.

import (
	"github.com/coxeter-lattice/coxeter/lattice/internal/arena"
	"github.com/coxeter-lattice/coxeter/lattice/internal/fault"
	"github.com/coxeter-lattice/coxeter/lattice/internal/filter"
)

func (j *Job) filterOnLattice(a *arena.Arena) fault.Fault {
	builder := arena.Take[filter.Builder](a, 1)
	pass := arena.Take[filter.Pass](a, 1)
	if a.Exhausted() {
		return fault.Fault{Cause: fault.Memory}
	}
	f := j.build(&builder[0], a)
	if !f.Failed() {
		f = pass[0].Init(&builder[0].Filter, j.image.varying+1, a)
	}
	if f.Failed() {
		// The tile starts again with more memory, so ask for enough to make that rare.
		arena.Take[byte](a, a.Used()/4)
		return f
	}
	j.splat(&pass[0])
	pass[0].Blur()
	j.slice(&pass[0])
	return fault.Fault{}
}

func (j *Job) build(b *filter.Builder, a *arena.Arena) fault.Fault {
	total := j.sampleCount()
	if j.enlarges() {
		total += j.targets.width() * j.targets.height()
	}
	n := 2 + j.guide.varying
	positions := arena.Take[float64](a, n*filter.Chunk)
	sigmas := [2 + MaxGuideChannels]float64{j.sigma, j.sigma}
	for i := 2; i < n; i++ {
		sigmas[i] = perSigma
	}
	if f := b.Init(sigmas[:n], total, j.Seed, a); f.Failed() {
		return f
	}
	for first := 0; first < total; first += filter.Chunk {
		count := min(filter.Chunk, total-first)
		interleave(positions, n, j.places.plane(xPlane)[first:][:count], float64(j.targets.left))
		interleave(positions[1:], n, j.places.plane(yPlane)[first:][:count], float64(j.targets.top))
		for c := range j.guide.varying {
			interleave(positions[2+c:], n, j.colors.plane(c)[first:][:count], 0)
		}
		// The hash table grows in place, so each chunk gets the same memory.
		table := *a
		if f := b.Add(positions, count, &table); f.Failed() {
			*a = table
			return f
		}
	}
	arena.Take[byte](a, b.TableBytes())
	b.LeaveUnnormalized()
	return b.Link(a)
}

// interleave writes each number of a plane, plus origin, to every stride-th place of dst.
//
//go:noinline
func interleave(dst []float64, stride int, plane []float32, origin float64) {
	for i, v := range plane {
		dst[i*stride] = float64(v) + origin
	}
}

func (j *Job) splat(p *filter.Pass) {
	channels := j.image.varying + 1
	total := j.sampleCount()
	for first := 0; first < total; first += p.Chunk {
		count := min(p.Chunk, total-first)
		for c := range channels {
			interleave(p.Values[c:], channels, j.values.plane(c)[first:][:count], 0)
		}
		p.Splat(first, count)
	}
}

func (j *Job) slice(p *filter.Pass) {
	channels := j.image.varying + 1
	width := j.targets.width()
	for row, start := range j.targetStarts[:j.targets.height()] {
		for x := 0; x < width; x += p.Chunk {
			count := min(p.Chunk, width-x)
			p.Slice(int(start)+x, count)
			for c := range channels {
				plane := c
				if c == channels-1 {
					plane = j.weightPlane()
				}
				out := j.results.plane(plane)[row*j.resultStride+x:][:count]
				for i := range out {
					out[i] = p.Results[i*channels+c]
				}
			}
		}
	}
}
