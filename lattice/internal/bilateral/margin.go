package bilateral

// This file picks a tile's samples. A wide σ makes the margin far larger than the tile. The margin is then cut into runs of
// pixels, and one pixel of each, picked at random, stands for them all. So neither time nor memory grows with σ.

// inner returns the samples that lie on the tile itself.
func (j *Job) inner() (b box) {
	b.left, b.right = j.x.samplesWithin(0, j.targets.left, j.targets.right)
	b.top, b.bottom = j.y.samplesWithin(0, j.targets.top, j.targets.bottom)
	return b
}

func (j *Job) chooseMarginStep() {
	inner := j.inner()
	margin := j.window.width()*j.window.height() - inner.width()*inner.height()
	j.marginStep = max(1, (margin+j.marginSamples-1)/j.marginSamples)
}

// pickSamples lists the pixels of a row of the window that are to be samples, writes their weights, and returns their number.
func (j *Job) pickSamples(y int, weights []float32) (count int) {
	inner := j.inner()
	width := j.window.width()
	if y < inner.top || y >= inner.bottom {
		return j.pickFromRuns(y, 0, width, weights, 0)
	}
	from := inner.left - j.window.left
	to := inner.right - j.window.left
	count = j.pickFromRuns(y, 0, from, weights, 0)
	if !j.enlarges() {
		j.targetStarts[y-j.targets.top] = j.starts[y-j.window.top] + int32(count)
	}
	for pixel := from; pixel < to; pixel++ {
		j.pixels[count] = int32(pixel)
		weights[count] = 1
		count++
	}
	return j.pickFromRuns(y, to, width, weights, count)
}

// pickFromRuns adds a sample for each run between two pixels, after the count so far, and returns the new count.
func (j *Job) pickFromRuns(y, from, to int, weights []float32, count int) int {
	for start := from; start < to; start += j.marginStep {
		length := min(j.marginStep, to-start)
		hash := uint32(y<<16+j.window.left+start) * 0x9e3779b1
		hash = (hash ^ hash>>15) * 0x85ebca6b
		pick := start + int(uint64(hash)*uint64(length)>>32)
		weight := length
		// The sample must be no hole, and stands only for the pixels that are none.
		for pixel := start; j.image.hasHoles && pixel < start+length; pixel++ {
			if j.image.isHole(pixel) {
				weight--
			} else if j.image.isHole(pick) {
				pick = pixel
			}
		}
		j.pixels[count] = int32(pick)
		weights[count] = float32(weight)
		count++
	}
	return count
}
