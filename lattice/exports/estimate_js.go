package exports

import (
	"structs"
	"unsafe"

	"github.com/coxeter-lattice/coxeter/lattice/internal/arena"
	"github.com/coxeter-lattice/coxeter/lattice/internal/estimate"
	"github.com/coxeter-lattice/coxeter/lattice/internal/fault"
)

// roundToSum works in place. If total is NaN, it uses the values' own sum.
//
//go:wasmexport roundToSum
func roundToSum(r *report, scratch unsafe.Pointer, scratchBytes int32, values *float64, length int32, total float64) fault.Cause {
	a := arena.Over(scratch, int(scratchBytes))
	return r.statusWithScratch(estimate.RoundToSum(floatsAt(values, length), total, &a), &a)
}

type meanResult struct {
	_    structs.HostLayout
	mean float64
}

//go:wasmexport circularMean
func circularMean(r *report, scratch unsafe.Pointer, scratchBytes int32, result *meanResult, values *float64, length int32, period float64) fault.Cause {
	a := arena.Over(scratch, int(scratchBytes))
	return r.statusWithScratch(estimate.CircularMean(&result.mean, floatsAt(values, length), period, &a), &a)
}

type periodResult struct {
	_            structs.HostLayout
	period       float64
	jitter       float64
	outlierCount float64
	runCount     float64
	falseAlarm   float64
}

// estimatePeriod overwrites times with the events' indices. It writes a start and a phase for each run to runs.
//
//go:wasmexport estimatePeriod
func estimatePeriod(r *report, scratch unsafe.Pointer, scratchBytes int32, result *periodResult, times, outliers, runs *float64,
	length int32, minPeriod, maxPeriod float64,
) fault.Cause {
	a := arena.Over(scratch, int(scratchBytes))
	events := floatsAt(times, length)
	var found estimate.PeriodResult
	lists := estimate.PeriodLists{Indices: events, Outliers: floatsAt(outliers, length), Runs: floatsAt(runs, length)}
	f := estimate.Period(&found, &lists, events, minPeriod, maxPeriod, &a)
	result.period = found.Period
	result.runCount = found.RunCount
	result.falseAlarm = found.FalseAlarm
	result.jitter = found.Jitter
	result.outlierCount = found.OutlierCount
	return r.statusWithScratch(f, &a)
}
