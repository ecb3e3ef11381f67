package bilateral

import (
	"math"

	"github.com/coxeter-lattice/coxeter/lattice/internal/arena"
)

// direction is up or down from a band.
type direction int

const (
	up direction = iota
	down
)

// noRow is further from every row than any reach.
const noRow = -1 << 29

// holeFiller gives each hole of a picture that is its own guide the colour of its nearest sample, if that is within reach.
//
// It finds the nearest sample in each column, and then along each row the lower envelope of their squared distances
// (Felzenszwalb and Huttenlocher, 2012). So the time does not grow with a hole's size.
type holeFiller struct {
	reach float64
	// beyond has, for each column, the row of the nearest sample past the band in each direction. Its colour is in the band's spare rows.
	beyond [2][]int32
	row    planes
	// nearest has for each pixel of the band the row of the nearest sample in its column.
	nearest []int32
	// The envelope: the columns that are nearest to some part of a row, and where each part starts.
	columns, starts []int32
}

func (h *holeFiller) init(b *band, reach float64, a *arena.Arena) {
	h.reach = reach
	h.beyond[up] = arena.Take[int32](a, b.width)
	h.beyond[down] = arena.Take[int32](a, b.width)
	h.row.init(MaxGuideChannels, b.width, a)
	h.nearest = arena.Take[int32](a, (b.rows+2*b.border)*b.width)
	h.columns = arena.Take[int32](a, b.width)
	h.starts = arena.Take[int32](a, b.width)
}

func spareRowAt(b *band, d direction) int { return (b.rows + 2*b.border + int(d)) * b.stride }

// edge returns the band's last row in a direction, and the step that leads on from it.
func edge(b *band, d direction) (y, step int) {
	first, end := b.loaded()
	if d == up {
		return first, -1
	}
	return end - 1, 1
}

// startLooking forgets the samples past the band.
func (h *holeFiller) startLooking(d direction) {
	for x := range h.beyond[d] {
		h.beyond[d][x] = noRow
	}
}

// needs reports whether a row past the band may hold the nearest sample of a hole.
func (h *holeFiller) needs(b *band, d direction, y int) bool {
	if y < 0 || y >= b.height || float64(max(b.top-y, y-(b.bottom-1))) > h.reach {
		return false
	}
	last, _ := edge(b, d)
	for x, first := range b.colors.plane(0)[b.colorsAt(last):][:b.width] {
		if isHole(first) && h.beyond[d][x] == noRow {
			return true
		}
	}
	return false
}

// take keeps those samples of a row past the band that are the first in their columns.
func (h *holeFiller) take(b *band, guide *source, d direction, y int) {
	guide.load(&h.row, 0)
	spare := spareRowAt(b, d)
	for x, first := range h.row.plane(0) {
		if isHole(first) || h.beyond[d][x] != noRow {
			continue
		}
		h.beyond[d][x] = int32(y)
		for c := range max(1, guide.varying) {
			b.colors.numbers[c*b.colors.length+spare+x] = h.row.numbers[c*h.row.length+x]
		}
	}
}

// fill colours the holes of the band.
func (h *holeFiller) fill(b *band) {
	first, end := b.loaded()
	below := h.beyond[down]
	for y := end - 1; y >= first; y-- {
		nearest := h.nearest[(y-first)*b.width:][:b.width]
		for x, value := range b.colors.plane(0)[b.colorsAt(y):][:b.width] {
			if !isHole(value) {
				below[x] = int32(y)
			}
			nearest[x] = below[x]
		}
	}
	above := h.beyond[up]
	for y := first; y < b.bottom; y++ {
		nearest := h.nearest[(y-first)*b.width:][:b.width]
		hasHoles := false
		for x, row := range nearest {
			if int(row) == y {
				above[x] = row
				continue
			}
			hasHoles = true
			if row == noRow || y-int(above[x]) <= int(row)-y {
				nearest[x] = above[x]
			}
		}
		if hasHoles && y >= b.top {
			h.fillRow(b, y, nearest)
		}
	}
}

// squaredDistance is from the pixel (x, y) to the sample at a column and row.
func squaredDistance(x, y int, column, row int32) float64 {
	dx := float64(x - int(column))
	dy := float64(y - int(row))
	return float64(dx*dx) + float64(dy*dy)
}

// findEnvelope returns the number of its parts.
func (h *holeFiller) findEnvelope(y int, nearest []int32) (count int) {
	for column, row := range nearest {
		if math.Abs(float64(y-int(row))) > h.reach {
			continue
		}
		start := 0.0
		for ; count > 0; count-- {
			last := h.columns[count-1]
			excess := squaredDistance(0, y, int32(column), row) - squaredDistance(0, y, last, nearest[last])
			if start = math.Floor(excess/float64(2*(column-int(last)))) + 1; start > float64(h.starts[count-1]) {
				break
			}
			start = 0
		}
		if start < float64(len(nearest)) {
			h.columns[count] = int32(column)
			h.starts[count] = int32(start)
			count++
		}
	}
	return count
}

func (h *holeFiller) fillRow(b *band, y int, nearest []int32) {
	first, end := b.loaded()
	part := h.findEnvelope(y, nearest) - 1
	for x := b.width - 1; x >= 0 && part >= 0; x-- {
		if x < int(h.starts[part]) {
			part--
		}
		column := h.columns[part]
		row := int(nearest[column])
		if int(nearest[x]) == y || squaredDistance(x, y, column, int32(row)) > h.reach*h.reach {
			continue
		}
		from := b.colorsAt(row)
		if row < first {
			from = spareRowAt(b, up)
		} else if row >= end {
			from = spareRowAt(b, down)
		}
		for plane := 0; plane < len(b.colors.numbers); plane += b.colors.length {
			b.colors.numbers[plane+b.colorsAt(y)+x] = b.colors.numbers[plane+from+int(column)]
		}
	}
}
