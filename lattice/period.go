package lattice

import (
	"fmt"
	"math"

	"github.com/coxeter-lattice/coxeter/internal/arena"
)

// PeriodEstimate says that times[i] is about Phase + Indices[i]·Period.
type PeriodEstimate struct {
	Period float64
	// Phase is the fitted time of the earliest event, whose index is 0.
	Phase float64
	// Indices are in the order of the times.
	Indices []int
}

// EstimatePeriod finds the period, from minPeriod to maxPeriod, of events that
// have jitter and of which many may be missing. It needs three times or more, in
// any order. Of periods that fit equally well it returns the longest.
//
// It tries about 4·span·(1/minPeriod − 1/maxPeriod) frequencies, and refuses if
// that number times len(times)+8 is above 2^28, which would take seconds.
func EstimatePeriod(times []float64, minPeriod, maxPeriod float64) (PeriodEstimate, error) {
	if err := checkCount("times", len(times), 3, maxSize); err != nil {
		return PeriodEstimate{}, err
	}
	var line [2]float64
	indices := make([]float64, len(times))
	f := withScratch(func(a *arena.Arena) fault { return estimatePeriod(&line, indices, times, minPeriod, maxPeriod, a) })
	var err error
	switch f.cause() {
	case noFault:
		estimate := PeriodEstimate{line[0], line[1], make([]int, len(times))}
		for i, index := range indices {
			estimate.Indices[i] = int(index)
		}
		return estimate, nil
	case faultArgument:
		err = fmt.Errorf("%w: need 1e-100 ≤ minPeriod ≤ maxPeriod ≤ 1e100, not %v and %v", ErrArgument, minPeriod, maxPeriod)
	case faultValue:
		err = valueError("times", times, f.index(), "1e100 in size")
	case faultSpan:
		err = fmt.Errorf("%w: the times span less than one period; lower minPeriod, or check its unit", ErrArgument)
	default:
		err = fmt.Errorf("%w: this range would take too long to search; raise minPeriod, or pass a shorter run of times", ErrTooLarge)
	}
	return PeriodEstimate{}, err
}

const (
	// cycleStep is the grid's spacing, in cycles over the span of the times. The
	// nearest grid point then misplaces no event by more than 1/8 of a period.
	cycleStep = 0.25
	// maxCycles keeps every index within an int32.
	maxCycles     = 1e9
	maxPeriodWork = 1 << 28
)

// periodSearch holds the times in ascending order, centred, in units of their span.
type periodSearch struct {
	engine
	times        []float64
	energy       float64 // Σ times²
	fewest, most float64 // cycles over the span
	ys           []float64
}

// estimatePeriod writes the period and the phase to line. indices may be times.
func estimatePeriod(line *[2]float64, indices, times []float64, minPeriod, maxPeriod float64, a *arena.Arena) fault {
	if !validScale(minPeriod) || !validScale(maxPeriod) || minPeriod > maxPeriod {
		return faultArgument
	}
	if f := checkValues(times, 1, maxScale); f != noFault {
		return f
	}
	size, first, last := len(times), times[0], times[0]
	for _, t := range times {
		first, last = clamp(t, -maxScale, first), clamp(t, last, maxScale)
	}
	span := last - first
	s := periodSearch{fewest: span / maxPeriod, most: span / minPeriod}
	steps := math.Ceil((s.most-s.fewest)/cycleStep) + 1
	if s.most < 0.5 {
		return faultSpan
	}
	if s.most > maxCycles || steps*float64(size+8) > maxPeriodWork {
		return faultWork
	}

	var order paper
	order.init(size, 1, methodLogLinear, a)
	s.init(Lattice{size - 1, 1}, methodAuto, false, 1, a)
	s.times, s.ys = arena.Take[float64](a, size), arena.Take[float64](a, s.tile*size)
	if a.Short() {
		return faultMemory
	}
	for i, t := range times {
		order.gaps[i] = uint32((t - first) / span * math.MaxUint32)
	}
	order.sortIndices()
	for i, e := range order.s {
		s.times[i] = (times[e.index()] - first) / span
	}
	middle := centre(s.times)
	s.energy = dot(s.times, s.times)

	s.decodeAt(s.bestStep(int(steps)), 1)
	u := s.work[:size]
	if u[0] == u[size-1] {
		return faultSpan
	}
	for i, e := range order.s {
		indices[e.index()] = u[i] - u[0]
	}
	centre(u)
	line[0] = clamp(span*dot(s.times, u)/dot(u, u), minPeriod, maxPeriod)
	line[1] = first + (float64(middle*span) + float64(u[0]*line[0]))
	return noFault
}

func (s *periodSearch) cycles(step int) float64 {
	return clamp(s.fewest+float64(float64(step)*cycleStep), 0, s.most)
}

// decodeAt leaves in work the events' indices at each of count steps from first.
func (s *periodSearch) decodeAt(first, count int) {
	for v := range count {
		y, cycles := s.ys[v*s.size:][:len(s.times)], s.cycles(first+v)
		for i, t := range s.times {
			y[i] = cycles * t
		}
	}
	s.integers(s.ys[:count*s.size])
}

// bestStep searches from the longest period to the shortest.
func (s *periodSearch) bestStep(steps int) (best int) {
	// Without jitter every fraction of the period fits too, up to rounding error.
	least, tolerance := math.MaxFloat64, float64(float64(s.size)*1e-12)
	for first := 0; first < steps; first += s.tile {
		count := min(s.tile, steps-first)
		s.decodeAt(first, count)
		for v := range count {
			if cost := s.misfit(s.ys[v*s.size:], s.work[v*s.size:], s.cycles(first+v)); cost < least-tolerance {
				least, best = cost, first+v
			}
		}
	}
	return best
}

// misfit returns the squared error of the best line, with a slope in range,
// through the indices u. It is in periods, so half the period costs four times as
// much. An event that shares its index costs what a random one would: otherwise
// a long period would win by taking a burst of events for one.
func (s *periodSearch) misfit(y, u []float64, cycles float64) float64 {
	y, u = y[:len(s.times)], u[:len(s.times)]
	var sum, squares, trend float64
	shared, previous := 0, math.MaxFloat64
	for i, t := range s.times {
		z := y[i] - u[i]
		sum, squares, trend = sum+z, squares+float64(z*z), trend+float64(z*t)
		repeat := 0
		if u[i] == previous {
			repeat = 1
		}
		shared, previous = shared+repeat, u[i]
	}
	tilt := clamp(trend/s.energy, cycles-s.most, cycles-s.fewest)
	return squares - sum*sum/float64(s.size) + float64(tilt*(float64(tilt*s.energy)-(trend+trend))) + float64(shared)/12
}
