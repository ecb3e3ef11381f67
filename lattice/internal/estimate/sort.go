package estimate

// heapSort sorts values, none of which is NaN. The standard library's sorts need the Go runtime.
func heapSort(values []float64) {
	for root := len(values)/2 - 1; root >= 0; root-- {
		siftDown(values, root)
	}
	for end := len(values) - 1; end > 0; end-- {
		values[0], values[end] = values[end], values[0]
		siftDown(values[:end], 0)
	}
}

func siftDown(heap []float64, root int) {
	for child := 2*root + 1; child < len(heap); child = 2*root + 1 {
		if child+1 < len(heap) && heap[child+1] > heap[child] {
			child++
		}
		if heap[root] >= heap[child] {
			return
		}
		heap[root], heap[child] = heap[child], heap[root]
		root = child
	}
}
