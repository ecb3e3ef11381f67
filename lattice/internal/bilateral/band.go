package bilateral

import "github.com/coxeter-lattice/coxeter/lattice/internal/arena"

// maxBandNumbers limits the memory of a band.
const maxBandNumbers = 1 << 22

// band is the rows of targets that are being filtered, across the whole picture.
type band struct {
	width, height int // of the picture
	rows          int // of a full band
	top, bottom   int
	// colors also has a border of pixels on each side, and then a row for each direction that holes look in.
	colors         planes
	border, stride int
	// sums has the targets' weights, and then their weighted values, with the same stride.
	sums planes
}

// init makes room for about the wanted number of rows.
func (b *band) init(guide *Shape, channels, wanted, border int, a *arena.Arena) {
	b.width = guide.Width
	b.height = guide.Height
	b.border = border
	// The last lanes of a row pass its end.
	b.stride = b.width + 2*border + lanes
	b.rows = min(wanted, b.height, max(border+1, maxBandNumbers/(b.stride*(MaxGuideChannels+1+channels))))
	b.colors.init(MaxGuideChannels, (b.rows+2*border+2)*b.stride, a)
	b.sums.init(1+channels, b.rows*b.stride, a)
}

// loaded returns the first row and the end of those whose colours the band holds.
func (b *band) loaded() (first, end int) {
	return max(0, b.top-b.border), min(b.height, b.bottom+b.border)
}

// colorsAt returns the place in colors of a row's first pixel.
func (b *band) colorsAt(y int) int { return (y-b.top+b.border)*b.stride + b.border }

func (b *band) sumsAt(y int) int { return (y - b.top) * b.stride }
