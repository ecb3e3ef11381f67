package lattice

// This file has the errors for vectors of the wrong length, each with its likeliest cure.

import "fmt"

// shortCoordinates names the coordinates of n numbers that a caller most likely wants. In the plane, Intrinsic would tilt the hexagons.
func shortCoordinates(n int) string {
	if n == 2 {
		return "Helmert"
	}
	return "Intrinsic"
}

// otherWidth returns the length of a vector in the coordinates that d does not use, and the advice for such vectors.
func (d *Decoder) otherWidth() (width int, hint string) {
	n := d.geometry.Dim
	if d.Width() > n {
		return n, fmt.Sprintf("; for vectors of %d, set Coordinates to %s", n, shortCoordinates(n))
	}
	return n + 1, fmt.Sprintf("; leave out any number that is no coordinate, or for vectors of %d, set Coordinates to Embedded", n+1)
}

func (d *Decoder) vectorLengthError(given int) error {
	other, hint := d.otherWidth()
	if given != other {
		hint = ""
	}
	return d.lengthError("y must have", given, hint)
}

func (d *Decoder) batchLengthError(given int) error {
	other, hint := d.otherWidth()
	if given%other != 0 {
		hint = ""
	}
	return d.lengthError("a batch must have a multiple of", given, hint)
}

func (d *Decoder) lengthError(rule string, given int, hint string) error {
	e := &d.geometry
	return fmt.Errorf("%w: for %v %s %d numbers, not %d%s", ErrLength, Lattice{e.Dim, e.M}, rule, e.Width, given, hint)
}
