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
)

// fitOnePhase finds the period of the series. For a long series it first searches small parts, and it
// accepts a part's period only if that period then fits the whole.
func (s *series) fitOnePhase(best *fit, a *arena.Arena) fault.Fault {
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
