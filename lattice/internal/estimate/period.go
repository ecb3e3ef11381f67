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
	// Work is trial frequencies times events. Up to quickWork a run is searched whole;
	// maxWork takes a second or two.
	quickWork = 1 << 24
	maxWork   = 1 << 28
	// growth is how many times more events each refinement of a part takes in.
	growth = 8
)

// Rhythm is what [Period] finds. The module's caller reads it as four numbers.
type Rhythm struct{ Period, Phase, Jitter, Outliers float64 }

// run is all the events, in order and counted from the first.
type run struct {
	times                []float64
	minPeriod, maxPeriod float64
	tick                 float64 // every time is a multiple of it, unless it is 0
	bins                 *errorBins
}

// Period writes each event's index, and the positions of the outliers. Both are as
// long as times, and indices may be times.
func Period(found *Rhythm, indices, outliers, times []float64, minPeriod, maxPeriod float64, a *arena.Arena) fault.Fault {
	if !engine.ValidScale(minPeriod) || !engine.ValidScale(maxPeriod) || minPeriod > maxPeriod {
		return fault.Argument
	}
	if f := floats.Check(times, 1, engine.MaxScale); f != fault.None {
		return f
	}
	size, first, last := len(times), times[0], times[0]
	for _, t := range times {
		first, last = floats.Clamp(t, -engine.MaxScale, first), floats.Clamp(t, last, engine.MaxScale)
	}
	if cycles := (last - first) / minPeriod; cycles < 0.5 {
		return fault.Span
	} else if cycles > maxCycles {
		return fault.Work
	}

	order, spare, bins := arena.Take[sweep.Entry](a, size), arena.Take[sweep.Entry](a, size), arena.Take[errorBins](a, 1)
	r := run{times: arena.Take[float64](a, size), minPeriod: minPeriod, maxPeriod: maxPeriod}
	if !hasRoomToSearch(size, a) {
		return fault.Memory
	}
	for i, t := range times {
		order[i] = sweep.NewEntry(uint32((t-first)/(last-first)*math.MaxUint32), i)
	}
	order, _ = sweep.Sort(order, spare)
	for i, e := range order {
		r.times[i] = times[e.Index()] - first
	}
	r.bins, r.tick = &bins[0], decimalTick(r.times, math.Abs(first)+math.Abs(last))

	var best fit
	if f := r.choose(&best, a); f != fault.None {
		return f
	}
	r.finish(&best)
	start := best.index(0)
	if start == best.index(last-first) {
		return fault.Span
	}
	count, squares := 0, 0.0
	for i, t := range times {
		index, err := best.place(t - first)
		if indices[i] = index - start; best.keeps(err) {
			squares += float64(err * err)
		} else {
			outliers[count] = float64(i)
			count++
		}
	}
	found.Period, found.Phase = best.period, first+(best.phase+float64(start*best.period))
	found.Jitter, found.Outliers = math.Sqrt(squares/float64(size-count)), float64(count)
	return fault.None
}

// decimalTick returns the greatest common divisor of the times, if they have at most
// six decimals. They are differences of numbers up to magnitude, and as precise as those.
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

// choose finds the period of the run. It tries parts of a long one first, and
// believes a part only if its period then holds for the whole.
func (r *run) choose(best *fit, a *arena.Arena) fault.Fault {
	whole := workOf(r.times, r.minPeriod, r.maxPeriod)
	for attempt := 0; attempt < 5 && whole > quickWork; attempt++ {
		budget := float64(int64(quickWork/4) << attempt)
		if 4*budget > whole && whole <= maxWork {
			break
		}
		// The parts lie about the middle, the end, the first quarter, the third quarter and the start.
		centre := (len(r.times) - 1) * (2 * (attempt + 1) % 5) / 4
		switch f := r.growFrom(best, centre, budget, a); {
		case f == fault.Memory:
			return f
		case f == fault.None && best.evidence > significant:
			return fault.None
		}
	}
	if whole > maxWork {
		return fault.Work
	}
	return r.search(best, r.times, r.minPeriod, r.maxPeriod, a)
}

// around returns count events, as near to centre as they can be.
func (r *run) around(centre, count int) []float64 {
	count = min(count, len(r.times))
	return r.times[max(0, min(centre-count/2, len(r.times)-count)):][:count]
}

// growFrom searches as many events about centre as the budget allows, and then ever
// more of them, among the few frequencies that are still possible.
func (r *run) growFrom(best *fit, centre int, budget float64, a *arena.Arena) fault.Fault {
	count := fewestWithStrays
	for more := count; more <= len(r.times) && workOf(r.around(centre, more), r.minPeriod, r.maxPeriod) <= budget; more += 1 + more/8 {
		count = more
	}
	least, most := r.minPeriod, r.maxPeriod
	for ; ; count *= growth {
		part := r.around(centre, count)
		if spanOf(part) < r.minPeriod || workOf(part, least, most) > budget+float64(64*len(part)) {
			return fault.Work
		}
		if f := r.search(best, part, least, most, a); f != fault.None || len(part) == len(r.times) {
			return f
		}
		if best.evidence <= significant {
			return fault.Work
		}
		doubt := floats.Clamp(8*best.sigma/best.spread, 0, best.period*best.period/spanOf(part)/4)
		least, most = r.inRange(best.period-doubt), r.inRange(best.period+doubt)
	}
}

func (r *run) inRange(period float64) float64 { return floats.Clamp(period, r.minPeriod, r.maxPeriod) }

func spanOf(times []float64) float64 { return times[len(times)-1] - times[0] }
