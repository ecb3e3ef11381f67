package lattice_test

import (
	"fmt"
	"log"

	"github.com/coxeter-lattice/coxeter/lattice"
)

func ExampleQuantize() {
	data, err := lattice.Quantize([]float32{3, -1, 4, -1, 5, -9, 2, 6}, lattice.QuantizeOptions{Bits: 6})
	if err != nil {
		log.Fatal(err)
	}
	vector, err := lattice.Dequantize(data)
	fmt.Printf("%d bytes, %.0f, %v\n", len(data), vector, err)
	// Output: 22 bytes, [3 -1 4 -1 5 -9 2 6], <nil>
}

func ExampleRoundKeepingSum() {
	fmt.Println(lattice.RoundKeepingSum([]float64{49.6, 43.6, 6.8}))
	// Output: [50 43 7] <nil>
}

func ExampleCircularMean() {
	fmt.Println(lattice.CircularMean([]float64{350, 10}, 360))
	// Output: 0 <nil>
}

func ExampleEstimatePeriod() {
	estimate, err := lattice.EstimatePeriod([]float64{0.2, 9.9, 40.1, 69.8, 80.1}, 3, 30)
	fmt.Printf("%.1f %v %v\n", estimate.Period, estimate.Indices, err)
	// Output: 10.0 [0 1 4 7 8] <nil>
}

func ExampleVectorIndex() {
	index, _ := lattice.NewVectorIndex(2, lattice.IndexOptions{Metric: lattice.Euclidean})
	_ = index.Add([]float32{0, 0, 3, 4, 1, 1})
	fmt.Println(index.Search([]float32{3, 3}, 2, nil))
	// Output: [{1 1} {2 8}] <nil>
}
