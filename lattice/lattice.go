package lattice

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/coxeter-lattice/coxeter/lattice/internal/engine"
)

// Lattice names a Coxeter lattice A_{n/m}. The zero value is not one: use [New]
// or [Named]. Lattices are comparable.
type Lattice struct{ n, m int }

// New returns A_{n/m}. N = n+1 must be from 2 to 4,194,304, and m must divide it.
func New(n, m int) (Lattice, error) {
	l := Lattice{n, m}
	switch {
	case l.internal().Valid():
		return l, nil
	case n < 1 || n >= engine.MaxSize:
		return Lattice{}, fmt.Errorf("%w: n must be from 1 to %d, not %d", ErrLattice, engine.MaxSize-1, n)
	case m < 1:
		return Lattice{}, fmt.Errorf("%w: m must be a positive divisor of n+1 = %d, not %d", ErrLattice, n+1, m)
	}
	same := Lattice{n, int(gcd(int64(m), int64(n+1)))}
	return Lattice{}, fmt.Errorf("%w: m = %d does not divide n+1 = %d; that lattice is %v, so use m = %d",
		ErrLattice, m, n+1, same, same.m)
}

var (
	familyName  = regexp.MustCompile(`^A(\d{1,9})(?:(\*)|/(\d{1,9})|\^(\d{1,9}))?$`)
	texName     = regexp.MustCompile(`^([ADE])(?:_?([\d/]+)|_\{([\d/]+)\})(?:\^?(\*)|\^\{(\*)\}|(\^\d+)|(\^)\{(\d+)\})?$`)
	superscript = regexp.MustCompile("[" + superscripts + "]+")
)

const superscripts = "⁰¹²³⁴⁵⁶⁷⁸⁹"

// toASCII maps a subscript or superscript digit or a mathematical asterisk to ASCII.
func toASCII(r rune) rune {
	switch {
	case r >= '₀' && r <= '₉':
		return r - '₀' + '0'
	case strings.ContainsRune(superscripts, r):
		return '0' + rune(slices.Index([]rune(superscripts), r))
	case r == '∗':
		return '*'
	}
	return r
}

// Named returns the lattice called name, in any letter case: E7, E7*, E8, E8*, FCC or D3
// (both A3), BCC or D3* (both A3*), or a name like A5, A5* or A11/4. It also takes them as papers write them:
// A_{8/3}, A_7^*, E_8 or A₅. A_11^3 is the A_n^r of tables of lattices, which has m = (n+1)/r.
func Named(name string) (Lattice, error) {
	plain := strings.Map(toASCII, superscript.ReplaceAllString(strings.ToUpper(strings.TrimSpace(name)), "^$0"))
	canonical := texName.ReplaceAllString(plain, "$1$2$3$4$5$6$7$8")
	switch canonical {
	case "E7":
		return Lattice{7, 4}, nil
	case "E7*":
		return Lattice{7, 2}, nil
	case "E8", "E8*":
		return Lattice{8, 3}, nil
	case "FCC", "D3":
		return Lattice{3, 4}, nil
	case "BCC", "D3*":
		return Lattice{3, 1}, nil
	}
	parts := familyName.FindStringSubmatch(canonical)
	if parts == nil {
		return Lattice{}, fmt.Errorf("%w: unknown name %q; use A2 (hexagonal), E7, E7*, E8, E8*, FCC, BCC, D3, D3*, or a name like A5, A5*, A11/4 or A11^3", ErrLattice, name)
	}
	// Nine digits always parse.
	n, _ := strconv.Atoi(parts[1])
	m := n + 1
	switch {
	case parts[2] != "":
		m = 1
	case parts[3] != "":
		m, _ = strconv.Atoi(parts[3])
	case parts[4] != "":
		index, _ := strconv.Atoi(parts[4])
		if index == 0 || m%index != 0 {
			return Lattice{}, fmt.Errorf("%w: in A_n^r, r must divide n+1 = %d, and %d does not", ErrLattice, m, index)
		}
		m /= index
	}
	return New(n, m)
}

// Dim returns the lattice's dimension, n. Its embedded vectors have n+1 coordinates.
func (l Lattice) Dim() int { return l.n }

// M returns m.
func (l Lattice) M() int { return l.m }

// String returns the lattice's name in the paper's notation, such as "A_{8/3}".
func (l Lattice) String() string { return fmt.Sprintf("A_{%d/%d}", l.n, l.m) }

// MarshalText returns the lattice's name, so that JSON and its kin keep it.
func (l Lattice) MarshalText() ([]byte, error) {
	if _, err := New(l.n, l.m); err != nil {
		return nil, err
	}
	return []byte(l.String()), nil
}

// UnmarshalText takes any name that [Named] does.
func (l *Lattice) UnmarshalText(text []byte) error {
	named, err := Named(string(text))
	if err == nil {
		*l = named
	}
	return err
}

func (l Lattice) internal() engine.Lattice { return engine.Lattice{Dim: l.n, M: l.m} }

func gcd(a, b int64) int64 {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}
