package bilateral

import (
	"math"

	"github.com/coxeter-lattice/coxeter/lattice/internal/floats"
)

// A sum takes the cells whose centres are within cellReach σ. Those hold every sample within 2σ.
const cellReach = 2.9

// cellSideFor returns the most pixels in the side of a cell. Small cells may be a little larger for their σ, which saves time.
func cellSideFor(sigma float64) float64 { return floats.Clamp(1.4*sigma, 0, float64(1.2*sigma)+1.5) }

// axis relates the image's pixels to the guide's, along x or y. Lengths are in the guide's pixels.
type axis struct {
	samples, pixels    int
	cells, cellSamples int
	spacing, cellSide  float64
	// reach is at least the spacing, so that every target has a sample.
	reach float64
	// perPixel is the length of a pixel in the sums.
	perPixel float64
}

func (x *axis) init(samples, pixels int, sigma float64) {
	x.samples = samples
	x.pixels = pixels
	x.spacing = float64(pixels) / float64(samples)
	x.cellSamples = min(samples, max(1, int(cellSideFor(sigma)/x.spacing)))
	x.cells = (samples + x.cellSamples - 1) / x.cellSamples
	x.cellSide = float64(x.cellSamples) * x.spacing
	x.reach = floats.Clamp(cellReach*sigma, x.spacing, math.MaxFloat64)
	// A cluster stands for samples that are spread over its cell, so their variance is added to σ². A full cell's
	// would be side²/12, but most clusters fill only a part.
	variance := (float64(x.cellSide*x.cellSide) - float64(x.spacing*x.spacing)) / 20
	x.perPixel = perSigma / math.Sqrt(float64(sigma*sigma)+variance)
}

// cellsWithin returns the first and the end of the cells whose centres are within a distance of some pixels.
//
//go:noinline
func (x *axis) cellsWithin(distance float64, first, end int) (from, to int) {
	from = int(math.Ceil((float64(first)+0.5-distance)/x.cellSide - 0.5))
	to = int(math.Floor((float64(end)-0.5+distance)/x.cellSide-0.5)) + 1
	from = min(max(from, 0), x.cells)
	return from, max(from, min(to, x.cells))
}

// mostCells bounds the cells that are within reach of this many pixels.
func (x *axis) mostCells(pixels int) int {
	return min(x.cells, int((float64(pixels)+float64(2*x.reach))/x.cellSide)+2)
}

// centreOf returns the place of a cell's centre.
func (x *axis) centreOf(cell int) float64 { return float64((float64(cell)+0.5)*x.cellSide) - 0.5 }

// placeOf returns the place of a sample, or of the mean of several, in the units of the sums.
func (x *axis) placeOf(sample float64) float32 {
	return float32((float64((sample+0.5)*x.spacing) - 0.5) * x.perPixel)
}

// pixelOf returns the guide's pixel under the centre of a sample.
//
//go:noinline
func (x *axis) pixelOf(sample int) int {
	return int(uint64(2*sample+1) * uint64(x.pixels) / uint64(2*x.samples))
}
