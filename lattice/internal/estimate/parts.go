package estimate

// This file keeps the search of a long series linear, by searching a part and refining on the whole.

import (
	"github.com/coxeter-lattice/coxeter/lattice/internal/arena"
	"github.com/coxeter-lattice/coxeter/lattice/internal/fault"
	"github.com/coxeter-lattice/coxeter/lattice/internal/floats"
)

const (
	// Work is trial frequencies times events. A series that needs at most quickWork is searched
	// whole. maxWork takes a second or two.
	quickWork = 1 << 24
	maxWork   = 1 << 28
	// growth is how many times more events each refinement of a part takes in.
	growth = 8
	// workPerEvent is what a refinement may spend beyond the budget, so that it can take in a series of any length.
	workPerEvent = 64
	// A refinement searches this many standard errors either side of the period.
	searchedErrors = 8
	// attempts is how many parts are tried. Each has twice the budget of the one before.
	attempts = 5
)

// fitOnePhase finds the period of the series. For a long series it first searches small parts, and it
// accepts a part's period only if that period then fits the whole.
func (s *series) fitOnePhase(best *fit, a *arena.Arena) fault.Fault {
	whole := workOf(s.times, s.minPeriod, s.maxPeriod)
	for attempt := 0; attempt < attempts && whole > quickWork; attempt++ {
		budget := float64(int64(quickWork/4) << attempt)
		// A part this large would save too little.
		if 4*budget > whole && whole <= maxWork {
			break
		}
		// The parts lie about the middle, the end, the first quarter, the third quarter and the start.
		centre := (len(s.times) - 1) * (2 * (attempt + 1) % attempts) / (attempts - 1)
		f := s.growFrom(best, centre, budget, a)
		if f.Cause == fault.Memory || !f.Failed() && best.logLikelihood > significant {
			return f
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

// affordableCount returns about the most events around centre that can be searched within the budget.
func (s *series) affordableCount(centre int, budget float64) int {
	count := minEventsForOutliers
	for more := count; more <= len(s.times); more += 1 + more/8 {
		if workOf(s.around(centre, more), s.minPeriod, s.maxPeriod) > budget {
			break
		}
		count = more
	}
	return count
}

// growFrom searches as many events around centre as the budget allows. It then repeatedly searches
// growth times as many, among only the periods that the previous fit leaves possible.
func (s *series) growFrom(best *fit, centre int, budget float64, a *arena.Arena) fault.Fault {
	shortest := s.minPeriod
	longest := s.maxPeriod
	for count := s.affordableCount(centre, budget); ; count *= growth {
		part := s.around(centre, count)
		if spanOf(part) < s.minPeriod || workOf(part, shortest, longest) > budget+float64(workPerEvent*len(part)) {
			return fault.Fault{Cause: fault.TooMuchWork}
		}
		if f := s.search(best, part, shortest, longest, a); f.Failed() || len(part) == len(s.times) {
			return f
		}
		if best.logLikelihood <= significant {
			return fault.Fault{Cause: fault.TooMuchWork}
		}
		oneStep := best.period * best.period / spanOf(part) * cycleStep
		uncertainty := floats.Clamp(searchedErrors*best.sigma/best.indexSpread, 0, oneStep)
		shortest = s.inRange(best.period - uncertainty)
		longest = s.inRange(best.period + uncertainty)
	}
}
