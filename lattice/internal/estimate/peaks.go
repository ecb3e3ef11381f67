package estimate

import (
	"math"

	"github.com/coxeter-lattice/coxeter/lattice/internal/arena"
	"github.com/coxeter-lattice/coxeter/lattice/internal/engine"
	"github.com/coxeter-lattice/coxeter/lattice/internal/fault"
	"github.com/coxeter-lattice/coxeter/lattice/internal/floats"
)

// At a trial frequency, the indices with the least squared error are a nearest point
// of A_n*. That error alone would let one stray event choose between a period and
// its half, so its best few minima are only candidates, for fit.go to judge.

const (
	// cycleStep is the grid's spacing, in cycles over the span of the times. The
	// nearest grid point then misplaces no event by more than 1/8 of a period.
	cycleStep   = 0.25
	maxPeaks    = 48
	maxMultiple = 64
)

// peaks are the trials with the least misfit, best first.
type peaks struct {
	count, most     int
	cycles, misfits [maxPeaks + 1]float64
}

// offer puts a trial ahead only of those that it beats by more than rounding error:
// without jitter every fraction of the period fits too, and the longest is tried first.
func (p *peaks) offer(cycles, misfit, tolerance float64) {
	at := p.count
	for ; at > 0 && misfit < p.misfits[at-1]-tolerance; at-- {
		p.cycles[at], p.misfits[at] = p.cycles[at-1], p.misfits[at-1]
	}
	p.cycles[at], p.misfits[at], p.count = cycles, misfit, min(p.count+1, p.most)
}

// grid tries frequencies on some events.
type grid struct {
	decoder      engine.Engine
	events       []float64
	times        []float64 // the events, centred, in units of their span
	middle, span float64   // of the events
	energy       float64   // Σ times²
	fewest, most float64   // cycles over the span
	ys           []float64
	peaks        peaks
}

func stepsFor(span, minPeriod, maxPeriod float64) float64 {
	return math.Ceil((span/minPeriod-span/maxPeriod)/cycleStep) + 1
}

func workOf(events []float64, minPeriod, maxPeriod float64) float64 {
	return stepsFor(spanOf(events), minPeriod, maxPeriod) * float64(len(events)+8)
}

func (g *grid) init(size int, a *arena.Arena) {
	g.decoder.Init(engine.Lattice{N: size - 1, M: 1}, engine.Auto, engine.Embedded, 1, a)
	g.times, g.ys = arena.Take[float64](a, size), arena.Take[float64](a, g.decoder.Tile*size)
}

// hasRoomToSearch asks a at once for what any part of size events should need, as a
// later request would repeat the search.
func hasRoomToSearch(size int, a *arena.Arena) bool {
	var g grid
	trial := *a
	g.init(size, &trial)
	if arena.Take[byte](&trial, 1<<16); trial.Short() {
		*a = trial
	}
	return !a.Short()
}

// search sets best to the likeliest fit of events, with a period from least to most
// or a multiple or a fraction of one. It keeps nothing of a.
func (r *run) search(best *fit, events []float64, least, most float64, a *arena.Arena) fault.Fault {
	var g grid
	trial := *a
	if g.init(len(events), &trial); trial.Short() {
		*a = trial
		return fault.Memory
	}
	g.events, g.span = events, spanOf(events)
	for i, t := range events {
		g.times[i] = (t - events[0]) / g.span
	}
	g.middle = events[0] + float64(floats.Centre(g.times)*g.span)
	g.energy, g.fewest, g.most = floats.Dot(g.times, g.times), g.span/r.maxPeriod, g.span/r.minPeriod
	// A fit costs a dozen passes over the events.
	g.peaks.most = max(1, min(maxPeaks, 1<<16/len(events)))
	g.scan(g.span/most, g.span/least, int(stepsFor(g.span, least, most)))

	// The least squared error stands unless another fit is plainly likelier.
	g.lineAt(best, g.peaks.cycles[0], r)
	exact := r.fitAll(best, events) && least == r.minPeriod && most == r.maxPeriod
	// A part that skips beats must not overrule the tick that the whole run shows.
	if exact && best.period > r.tick && (r.tick == 0 || len(events) == len(r.times)) {
		r.tick = best.period
	}
	r.fitRobustly(best, events, r.tickNoise())
	bar := best.evidence + plainly
	if exact {
		bar = floats.Clamp(bar, significant, math.MaxFloat64)
	} else if len(events) < fewestWithStrays {
		return fault.None
	}
	bar = r.challenge(best, &g, 1, bar)
	if least > r.minPeriod || most < r.maxPeriod {
		// The range is about the period of a part, which may have skipped beats.
		g.relatives(2 * g.span / (least + most))
		bar = r.challenge(best, &g, 0, bar)
	}
	for period := 0.0; period != best.period; {
		period = best.period
		g.relatives(g.span / period)
		bar = r.challenge(best, &g, 0, bar)
	}
	return fault.None
}

// challenge replaces best by the likeliest of the peaks from first on, if its evidence
// is above bar. It returns the new bar.
func (r *run) challenge(best *fit, g *grid, first int, bar float64) float64 {
	for _, cycles := range g.peaks.cycles[first:g.peaks.count] {
		var rival fit
		// A clock cannot show a period shorter than two of its ticks.
		if g.lineAt(&rival, cycles, r); rival.period < 1.999*r.tick && math.Abs(rival.period-r.tick) > r.tick*1e-6 {
			continue
		}
		if r.fitRobustly(&rival, g.events, r.tickNoise()); rival.evidence > bar {
			*best, bar = rival, rival.evidence+0.01
		}
	}
	return bar
}

func (g *grid) tolerance() float64 { return float64(float64(len(g.times)) * 1e-12) }

// scan finds the peaks among steps trials, from the longest period to the shortest.
func (g *grid) scan(from, to float64, steps int) {
	size, tolerance := len(g.times), g.tolerance()
	cyclesAt := func(step int) float64 { return floats.Clamp(from+float64(float64(step)*cycleStep), 0, to) }
	// A peak is offered once the misfit rises after it.
	lowest, lowestAt, previous := math.MaxFloat64, -1, math.MaxFloat64
	for first := 0; first < steps; first += g.decoder.Tile {
		count := min(g.decoder.Tile, steps-first)
		for v := range count {
			floats.Scale(g.ys[v*size:], g.times, cyclesAt(first+v))
		}
		us := g.decoder.Integers(g.ys[:count*size])
		for v := range count {
			misfit := g.misfit(g.ys[v*size:], us[v*size:], cyclesAt(first+v))
			if misfit < previous-tolerance {
				lowest, lowestAt = misfit, first+v
			} else if misfit > previous+tolerance && lowestAt >= 0 {
				g.peaks.offer(cyclesAt(lowestAt), lowest, tolerance)
				lowestAt = -1
			}
			previous = misfit
		}
	}
	if lowestAt >= 0 {
		g.peaks.offer(cyclesAt(lowestAt), lowest, tolerance)
	}
}

// relatives makes the peaks the best multiples of a period, and its half and third.
func (g *grid) relatives(cycles float64) {
	g.peaks.count, g.peaks.most = 0, max(g.peaks.most, 4)
	// Beyond the smallest primes, a long run has seen its multiples in its parts.
	for k := min(maxMultiple, 7+1<<18/len(g.times)); k >= -3; k-- {
		trial := cycles * float64(-k)
		if k > 0 {
			trial = cycles / float64(k)
		}
		if k*k > 1 && trial >= g.fewest-cycleStep && trial <= g.most+cycleStep {
			g.peaks.offer(trial, g.misfit(g.ys, g.indicesAt(trial), trial), g.tolerance())
		}
	}
}

func (g *grid) indicesAt(cycles float64) []float64 {
	floats.Scale(g.ys, g.times, cycles)
	return g.decoder.Integers(g.ys[:len(g.times)])[:len(g.times)]
}

// lineAt sets f to the least squares line through the indices at a trial frequency.
func (g *grid) lineAt(f *fit, cycles float64, r *run) {
	u := g.indicesAt(cycles)
	start := u[0]
	mean := floats.Centre(u) - start
	f.period = r.inRange(g.span / cycles)
	if spread := floats.Dot(u, u); spread > 0 {
		f.period = r.inRange(g.span * floats.Dot(g.times, u) / spread)
	}
	f.phase = g.middle - float64(mean*f.period)
}

// misfit returns the squared error of the best line, with a slope in range,
// through the indices u. It is in periods, so half the period costs four times as
// much. An event that shares its index costs what a random one would: otherwise
// a long period would win by taking a burst of events for one.
func (g *grid) misfit(y, u []float64, cycles float64) float64 {
	y, u = y[:len(g.times)], u[:len(g.times)]
	var sum, squares, trend float64
	shared, previous := 0, math.MaxFloat64
	for i, t := range g.times {
		z := y[i] - u[i]
		sum, squares, trend = sum+z, squares+float64(z*z), trend+float64(z*t)
		repeat := 0
		if u[i] == previous {
			repeat = 1
		}
		shared, previous = shared+repeat, u[i]
	}
	tilt := floats.Clamp(trend/g.energy, cycles-g.most, cycles-g.fewest)
	return squares - sum*sum/float64(len(g.times)) + float64(tilt*(float64(tilt*g.energy)-(trend+trend))) + float64(shared)/12
}
