package cell

// This file puts vertices in anticlockwise order.

// turn is positive if the path from a through b to c turns anticlockwise, seen from the tip of normal if n is 3.
// It is a determinant of the differences from the last coordinate, which have the handedness of intrinsic and Helmert coordinates.
func (s *shape) turn(a, b, c, normal *vector) int {
	var p [MaxDim]int
	var q [MaxDim]int
	var r [MaxDim]int
	r[2] = 1 // the normal of the plane, if n is 2
	last := s.size - 1
	for i := range last {
		p[i] = b[i] - a[i] - (b[last] - a[last])
		q[i] = c[i] - a[i] - (c[last] - a[last])
		r[i] = normal[i] - normal[last]
	}
	return r[0]*(p[1]*q[2]-p[2]*q[1]) + r[1]*(p[2]*q[0]-p[0]*q[2]) + r[2]*(p[0]*q[1]-p[1]*q[0])
}

// sortPolygon puts the vertices of a convex polygon in order, by their direction from the first.
func (s *shape) sortPolygon(points []vector, normal *vector) {
	for i := 2; i < len(points); i++ {
		for j := i; j > 1 && s.turn(&points[0], &points[j-1], &points[j], normal) < 0; j-- {
			points[j-1], points[j] = points[j], points[j-1]
		}
	}
}

// listCorners writes the positions of a face's vertices in order, and returns their number.
func (s *shape) listCorners(corners []float64, face int) int {
	normal := &s.adjacent[face]
	var points [maxCorners]vector
	count := 0
	for _, vertex := range s.vertices[:s.vertexCount] {
		if 2*s.dot(&vertex, normal) == s.divisor*s.dot(normal, normal) {
			points[count] = vertex
			count++
		}
	}
	s.sortPolygon(points[:count], normal)
	var origin vector
	if count == 2 && s.turn(&origin, &points[0], &points[1], normal) < 0 {
		points[0], points[1] = points[1], points[0]
	}
	for i := range count {
		position := 0
		for s.vertices[position] != points[i] {
			position++
		}
		corners[i] = float64(position)
	}
	return count
}
