package lattice

// Coordinates says how vectors are written.
type Coordinates int

const (
	// Embedded vectors have n+1 coordinates, as in the paper. Points sum to zero.
	Embedded Coordinates = iota
	// Intrinsic vectors have n coordinates. With N = n+1 and c = 1/(√N − 1), the
	// embedded point x becomes vᵢ = xᵢ + c·x_N for i = 1…n, with v_n then
	// negated. That keeps distances, and turns A_{8/3} into exactly the usual E8
	// and A_3 into D3.
	Intrinsic
	// Helmert vectors have n coordinates too: v_j = (x₁ + … + x_j − j·x_{j+1})/√(j(j+1)).
	// That keeps distances, and lays the hexagons of A_2 in level rows.
	Helmert
)
