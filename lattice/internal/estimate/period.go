package estimate

import (
	"math"

	"github.com/coxeter-lattice/coxeter/lattice/internal/arena"
	"github.com/coxeter-lattice/coxeter/lattice/internal/engine"
	"github.com/coxeter-lattice/coxeter/lattice/internal/fault"
	"github.com/coxeter-lattice/coxeter/lattice/internal/floats"
	"github.com/coxeter-lattice/coxeter/lattice/internal/sweep"
)

const (
	// maxCycles keeps every index within an int32.
	maxCycles = 1e9
	// Work is trial frequencies times events. A series that needs at most quickWork is searched
	// whole. maxWork takes a second or two.
	quickWork = 1 << 24
	maxWork   = 1 << 28
	// growth is how many times more events each refinement of a part takes in.
	growth = 8
)

// PeriodResult is the line that [Period] finds, and how well it fits.
type PeriodResult struct{ Period, Phase, Jitter, OutlierCount float64 }

// series is all the events. Their times are sorted, and measured from the earliest.
type series struct {
	times                []float64
	minPeriod, maxPeriod float64
	tick                 float64 // every time is a multiple of it, unless it is 0
	bins                 *errorBins
}

// Period finds the period of the events. It writes each event's index, and the positions of the
// outliers. Both slices are as long as times, and indices may be times.
func Period(found *PeriodResult, indices, outliers, times []float64, minPeriod, maxPeriod float64, a *arena.Arena) fault.Fault {
	if !engine.ValidScale(minPeriod) || !engine.ValidScale(maxPeriod) || minPeriod > maxPeriod {
		return fault.Fault{Cause: fault.Argument}
	}
	if f := floats.Check(times, 1, engine.MaxScale); f.Failed() {
		return f
	}
	size := len(times)
	first := times[0]
	last := times[0]
	for _, t := range times {
		first = floats.Clamp(t, -engine.MaxScale, first)
		last = floats.Clamp(t, last, engine.MaxScale)
	}
	if cycles := (last - first) / minPeriod; cycles < 0.5 {
		return fault.Fault{Cause: fault.Span}
	} else if cycles > maxCycles {
		return fault.Fault{Cause: fault.TooMuchWork}
	}

	order := arena.Take[sweep.Entry](a, size)
	spare := arena.Take[sweep.Entry](a, size)
	bins := arena.Take[errorBins](a, 1)
	s := series{times: arena.Take[float64](a, size), minPeriod: minPeriod, maxPeriod: maxPeriod}
	if !reserveSearch(size, a) {
		return fault.Fault{Cause: fault.Memory}
	}
	for i, t := range times {
		order[i] = sweep.NewEntry(uint32((t-first)/(last-first)*math.MaxUint32), i)
	}
	order, _ = sweep.Sort(order, spare)
	for i, e := range order {
		s.times[i] = times[e.Index()] - first
	}
	s.bins = &bins[0]
	s.tick = decimalTick(s.times, math.Abs(first)+math.Abs(last))

	var best fit
	if f := s.choose(&best, a); f.Failed() {
		return f
	}
	s.finish(&best)
	start := best.index(0)
	if start == best.index(last-first) {
		return fault.Fault{Cause: fault.Span}
	}
	count := 0
	squares := 0.0
	for i, t := range times {
		index, err := best.locate(t - first)
		if indices[i] = index - start; best.isInlier(err) {
			squares += float64(err * err)
		} else {
			outliers[count] = float64(i)
			count++
		}
	}
	found.Period = best.period
	found.Phase = first + (best.phase + float64(start*best.period))
	found.Jitter = math.Sqrt(squares / float64(size-count))
	found.OutlierCount = float64(count)
	return fault.Fault{}
}

// decimalTick returns the greatest common divisor of the times if they have at most six decimals, and
// otherwise 0. The times are differences of numbers as large as magnitude, which limits their precision.
func decimalTick(times []float64, magnitude float64) float64 {
scales:
	for scale := 1.0; scale <= 1e6 && magnitude*scale < 0x1p46; scale *= 10 {
		var divisor int64
		for _, t := range times {
			scaled := float64(t * scale)
			whole := math.RoundToEven(scaled)
			if math.Abs(scaled-whole) > magnitude*scale*0x1p-51 {
				continue scales
			}
			for rest := int64(whole); rest != 0; {
				divisor, rest = rest, divisor%rest
			}
		}
		return float64(divisor) / scale
	}
	return 0
}

// choose finds the period of the series. For a long series it first searches small parts, and it
// accepts a part's period only if that period then fits the whole.
func (s *series) choose(best *fit, a *arena.Arena) fault.Fault {
	whole := workOf(s.times, s.minPeriod, s.maxPeriod)
	for attempt := 0; attempt < 5 && whole > quickWork; attempt++ {
		budget := float64(int64(quickWork/4) << attempt)
		if 4*budget > whole && whole <= maxWork {
			break
		}
		// The parts lie about the middle, the end, the first quarter, the third quarter and the start.
		centre := (len(s.times) - 1) * (2 * (attempt + 1) % 5) / 4
		switch f := s.growFrom(best, centre, budget, a); {
		case f.Cause == fault.Memory:
			return f
		case !f.Failed() && best.logLikelihood > significant:
			return fault.Fault{}
		}
	}
	if whole > maxWork {
		return fault.Fault{Cause: fault.TooMuchWork}
	}
	return s.search(best, s.times, s.minPeriod, s.maxPeriod, a)
}

// around returns count consecutive events, centred on the event centre where that is possible.
func (s *series) around(centre, count int) []float64 {
	count = min(count, len(s.times))
	return s.times[max(0, min(centre-count/2, len(s.times)-count)):][:count]
}

// growFrom searches as many events around centre as the budget allows. It then repeatedly searches
// growth times as many, among only the periods that the previous fit leaves possible.
func (s *series) growFrom(best *fit, centre int, budget float64, a *arena.Arena) fault.Fault {
	count := minEventsForOutliers
	for more := count; more <= len(s.times) && workOf(s.around(centre, more), s.minPeriod, s.maxPeriod) <= budget; more += 1 + more/8 {
		count = more
	}
	shortest := s.minPeriod
	longest := s.maxPeriod
	for ; ; count *= growth {
		part := s.around(centre, count)
		if spanOf(part) < s.minPeriod || workOf(part, shortest, longest) > budget+float64(64*len(part)) {
			return fault.Fault{Cause: fault.TooMuchWork}
		}
		if f := s.search(best, part, shortest, longest, a); f.Failed() || len(part) == len(s.times) {
			return f
		}
		if best.logLikelihood <= significant {
			return fault.Fault{Cause: fault.TooMuchWork}
		}
		uncertainty := floats.Clamp(8*best.sigma/best.indexSpread, 0, best.period*best.period/spanOf(part)/4)
		shortest = s.inRange(best.period - uncertainty)
		longest = s.inRange(best.period + uncertainty)
	}
}

func (s *series) inRange(period float64) float64 {
	return floats.Clamp(period, s.minPeriod, s.maxPeriod)
}

func spanOf(times []float64) float64 { return times[len(times)-1] - times[0] }
