package exports

// The compiler inlines nothing into an export, so these make one call each.

import "github.com/coxeter-lattice/coxeter/lattice/internal/engine"

// scalarForm returns the form that the other two exports take, or 0 if the lattice has no scalar kernel.
//
//go:wasmexport scalarForm
func scalarForm(dim, m, coordinates int32) int32 {
	var g engine.Geometry
	g.SetGeometry(engine.Lattice{Dim: int(dim), M: int(m)}, engine.Coordinates(coordinates), 1)
	return int32(g.ScalarForm())
}

// nearestInPlane reports whether it is certain. If so it writes the point and the coefficients, unless their address is 0.
//
//go:wasmexport nearestInPlane
func nearestInPlane(x, coefficients *float64, form int32, scale, inverse, y1, y2, y3 float64) bool {
	return engine.Scalar{Form: engine.Form(form), Scale: scale, Inverse: inverse}.Plane(x, coefficients, y1, y2, y3) == engine.Certain
}

// nearestInSpace is the same for three dimensions.
//
//go:wasmexport nearestInSpace
func nearestInSpace(x, coefficients *float64, form int32, scale, inverse, y1, y2, y3, y4 float64) bool {
	return engine.Scalar{Form: engine.Form(form), Scale: scale, Inverse: inverse}.Space(x, coefficients, y1, y2, y3, y4) == engine.Certain
}
