package bilateral

import (
	"math"

	"github.com/coxeter-lattice/coxeter/lattice/internal/arena"
)

const (
	// A sample joins the first of its cell's leaders whose colour is within the radius. Noise makes too many clusters to
	// search, so past a number of leaders the cell's other samples are merged in cubes of colour, through a hash table.
	// Cubes make more clusters than leaders do, so a larger cell repays a longer search.
	minLeaders       = 16
	maxLeaders       = 128
	samplesPerLeader = 4
	cubePerRadius    = 1.25
)

// The numbers of a cluster's record. Its colour and place are in units of perSigma, and its values are means.
const (
	recordColor = 0
	recordX     = MaxGuideChannels
	recordY     = recordX + 1
	// recordStart takes the place of zeroDistance, and so gives the cluster its weight.
	recordStart  = recordY + 1
	recordValues = recordStart + 1
	// minValues is how many the sums read, whatever the image has.
	minValues = 3
)

// leader is the colour of a cluster's first sample.
type leader struct {
	color   color
	cluster int32
}

// growing is a cluster of the latest row of cells.
type growing struct {
	cube   color // if it has no leader
	column int32
	count  float64
	x, y   float64
	colors [MaxGuideChannels]float64
}

// clusters merges the samples of a cell that have about the same colour into one, at their centroid. A cell is about σ wide,
// so however wide σ is, only about 20 are in reach of a target. With a small σ, a cell is one sample.
type clusters struct {
	x, y     *axis
	channels int // the image's that vary
	radius   float32
	seed     uint32
	// nextRow is the row of samples to add next.
	nextRow int

	// The latest rows of cells take turns in a ring. Each has room for capacity records, and starts has the first of each cell and then the end.
	ringRows, capacity, stride int
	records                    []float32
	starts                     []int32
	// holes is like starts, but counts the cells with a hole.
	holes []int32

	// One row of samples.
	values, colors planes
	guidePixels    []int32

	// One row of cells.
	growing        []growing
	valueSums      []float64
	leaders        []leader
	leadersPerCell int
	counts         []int32 // of each cell's clusters
	cellHoles      []int32 // 1 for each cell that has a hole
	table          []int32 // 1 more than the place in growing, or 0
	isTableUsed    bool
}

// rowSamples is the most clusters that a row of cells can have.
func rowSamples(x, y *axis) int { return x.samples * y.cellSamples }

func recordStride(channels int) int { return recordValues + max(minValues, channels) }

// init makes room for the clusters within reach of a band. The other fields must be set.
func (c *clusters) init(b *band, a *arena.Arena) {
	c.stride = recordStride(c.channels)
	c.ringRows = c.y.mostCells(b.rows)
	c.records = arena.Take[float32](a, c.ringRows*c.capacity*c.stride)
	c.starts = arena.Take[int32](a, c.ringRows*(c.x.cells+1))
	c.holes = arena.Take[int32](a, len(c.starts))
	c.cellHoles = arena.Take[int32](a, c.x.cells)
	c.values.init(max(1, c.channels), c.x.samples, a)
	c.colors.init(MaxGuideChannels, c.x.pixels, a)
	c.guidePixels = arena.Take[int32](a, c.x.samples)
	c.growing = arena.Take[growing](a, c.capacity)
	c.valueSums = arena.Take[float64](a, c.capacity*c.channels)
	cellSamples := c.x.cellSamples * min(samplesPerLeader*maxLeaders, c.y.cellSamples)
	c.leadersPerCell = min(cellSamples, max(minLeaders, cellSamples/samplesPerLeader), maxLeaders)
	c.leaders = arena.Take[leader](a, c.x.cells*c.leadersPerCell)
	c.counts = arena.Take[int32](a, c.x.cells)
	slots := 2
	for slots < 2*c.capacity {
		slots *= 2
	}
	c.table = arena.Take[int32](a, slots)
	if a.Exhausted() {
		return
	}
	clear(c.colors.numbers)
	clear(c.values.numbers)
	for sample := range c.guidePixels {
		c.guidePixels[sample] = int32(c.x.pixelOf(sample))
	}
	c.isTableUsed = true
	c.startCells()
	first, _ := c.y.cellsWithin(c.y.reach, b.top, b.top+1)
	c.nextRow = first * c.y.cellSamples
}

func (c *clusters) startCells() {
	c.growing = c.growing[:0]
	clear(c.counts)
	clear(c.cellHoles)
	if c.isTableUsed {
		clear(c.table)
		c.isTableUsed = false
	}
}

// cover reports whether every cell within reach of a band is finished.
func (c *clusters) cover(b *band) bool {
	_, end := c.y.cellsWithin(c.y.reach, b.top, b.bottom)
	return c.nextRow >= min(end*c.y.cellSamples, c.y.samples)
}

// rowOf returns a row's starts and holes.
func (c *clusters) rowOf(row int) (starts, holes []int32) {
	at := row % c.ringRows * (c.x.cells + 1)
	return c.starts[at:][:c.x.cells+1], c.holes[at:][:c.x.cells+1]
}

// add takes the next row of samples, and reports whether there was room.
func (c *clusters) add(image, guide *source) bool {
	image.load(&c.values, 0)
	guide.load(&c.colors, 0)
	for column := range c.x.cells {
		if !c.addToCell(column) {
			return false
		}
	}
	if c.nextRow++; c.nextRow%c.y.cellSamples == 0 || c.nextRow == c.y.samples {
		c.record((c.nextRow - 1) / c.y.cellSamples)
		c.startCells()
	}
	return true
}

func (c *clusters) addToCell(column int) bool {
	leaders := c.leaders[column*c.leadersPerCell:][:min(int(c.counts[column]), c.leadersPerCell)]
	squaredRadius := c.radius * c.radius
	values := c.values.numbers
	y := float64(c.nextRow)
	for sample := column * c.x.cellSamples; sample < min((column+1)*c.x.cellSamples, c.x.samples); sample++ {
		if isHole(values[sample]) {
			c.cellHoles[column] = 1
			continue
		}
		c0, c1, c2, c3 := c.colors.colorAt(int(c.guidePixels[sample]))
		k := -1
		for i := range leaders {
			first := &leaders[i].color
			d0, d1, d2, d3 := c0-first[0], c1-first[1], c2-first[2], c3-first[3]
			if float32(d0*d0)+float32(d1*d1)+(float32(d2*d2)+float32(d3*d3)) <= squaredRadius {
				k = int(leaders[i].cluster)
				break
			}
		}
		if k < 0 && len(leaders) < c.leadersPerCell {
			k = c.start(column)
			leaders = leaders[:len(leaders)+1]
			leaders[len(leaders)-1] = leader{color{c0, c1, c2, c3}, int32(k)}
		} else if k < 0 {
			k = c.inCube(column, color{c0, c1, c2, c3})
		}
		if k < 0 {
			return false
		}
		g := &c.growing[k]
		g.count++
		g.x += float64(sample)
		g.y += y
		g.colors[0] += float64(c0)
		g.colors[1] += float64(c1)
		g.colors[2] += float64(c2)
		g.colors[3] += float64(c3)
		sums := c.valueSums[k*c.channels:][:c.channels]
		for i := range sums {
			sums[i] += float64(values[i*c.values.length+sample])
		}
	}
	return true
}

// start returns the place of a new cluster, or −1 if there is no room.
func (c *clusters) start(column int) int {
	k := len(c.growing)
	if k == c.capacity {
		return -1
	}
	c.counts[column]++
	c.growing = c.growing[:k+1]
	c.growing[k] = growing{column: int32(column)}
	for i := range c.channels {
		c.valueSums[k*c.channels+i] = 0
	}
	return k
}

// inCube returns the cluster of a cell that has the cube of a colour, or what start does.
func (c *clusters) inCube(column int, cube color) int {
	hash := c.seed + uint32(column)
	perCube := 1 / float64(cubePerRadius*c.radius)
	for i, value := range cube {
		// Adding 0 turns −0 into 0.
		cube[i] = float32(math.Floor(float64(value)*perCube) + 0)
		hash = (hash ^ hash>>15 ^ math.Float32bits(cube[i])) * 0x9e3779b1
	}
	hash = (hash ^ hash>>16) * 0x85ebca6b
	for slot := int(uint64(hash) * uint64(len(c.table)) >> 32); ; slot = (slot + 1) & (len(c.table) - 1) {
		k := int(c.table[slot]) - 1
		if k < 0 {
			if k = c.start(column); k >= 0 {
				c.growing[k].cube = cube
				c.table[slot] = int32(k + 1)
				c.isTableUsed = true
			}
			return k
		}
		if g := &c.growing[k]; int(g.column) == column && g.cube[0] == cube[0] && g.cube[1] == cube[1] && g.cube[2] == cube[2] && g.cube[3] == cube[3] {
			return k
		}
	}
}

// record writes a finished row of cells to the ring, cell by cell.
func (c *clusters) record(row int) {
	// Each start is first its cell's end, and falls as the cell is written.
	starts, holes := c.rowOf(row)
	holes[0] = 0
	end := int32(row % c.ringRows * c.capacity)
	for column, count := range c.counts {
		end += count
		starts[column] = end
		holes[column+1] = holes[column] + c.cellHoles[column]
	}
	starts[len(c.counts)] = end
	for k := range c.growing {
		g := &c.growing[k]
		starts[g.column]--
		record := c.records[int(starts[g.column])*c.stride:][:c.stride]
		share := 1 / g.count
		for i, sum := range &g.colors {
			record[recordColor+i] = float32(sum * share)
		}
		record[recordX] = c.x.placeOf(float64(g.x * share))
		record[recordY] = c.y.placeOf(float64(g.y * share))
		record[recordStart] = startFor(float32(g.count))
		*(*[minValues]float32)(record[recordValues:]) = [minValues]float32{}
		for i, sum := range c.valueSums[k*c.channels:][:c.channels] {
			record[recordValues+i] = float32(sum * share)
		}
	}
}
