//go:build goexperiment.simd && (wasm || amd64 || arm64)

package kernel

import "unsafe"

// In three and eight dimensions, Helmert coordinates are turned to intrinsic ones
// on the way in, and back on the way out. In the plane they are the kernel's own axes.

func pairsOf(values *[8]float64) *[4]pair { return (*[4]pair)(unsafe.Pointer(values)) }

// runningSums returns carry plus the first of p, and that plus the second.
func runningSums(p, carry pair) pair { return p.Add(lows(spread(0), p)).Add(highs(carry, carry)) }

// between returns the second of a and the first of b.
func between(a, b pair) pair { return lows(swapped(a), b) }

// fromHelmert stages the intrinsic coordinates of vectors.
func (k *Kernel) fromHelmert(ys unsafe.Pointer, count int) {
	staged := start(k.staged)
	if k.n == 3 {
		w := &k.weights
		for at := 0; at < 24*count; at += 24 {
			y, to := (*[3]float64)(unsafe.Add(ys, at)), (*[3]float64)(unsafe.Add(staged, at))
			a, b, c := y[0]*w[0], y[1]*w[1], y[2]*w[2]
			to[0], to[1], to[2] = b-(c+c)+a, b-(c+c)-a, b+c+(b+c)
		}
		return
	}
	w, j := pairsOf(&k.weights), pairsOf(&k.places)
	for at := 0; at < 64*count; at += 64 {
		y, to := (*[4]pair)(unsafe.Add(ys, at)), (*[4]pair)(unsafe.Add(staged, at))
		a, b, c, d := y[0].Mul(w[0]), y[1].Mul(w[1]), y[2].Mul(w[2]), y[3].Mul(w[3])
		p := a.Add(lows(spread(0), a))
		q := runningSums(b, p)
		r := runningSums(c, q)
		s := runningSums(d, r)
		// These are x₁ less each of x₂ … x₉.
		a, b, c, d = p.Add(a.Mul(j[0])), q.Add(b.Mul(j[1])), r.Add(c.Mul(j[2])), s.Add(d.Mul(j[3]))
		first := s.Add(s).Add(s).Sub(d).Mul(spread(0.5))
		first = highs(first, first)
		to[0], to[1], to[2] = first.Sub(lows(spread(0), a)), first.Sub(between(a, b)), first.Sub(between(b, c))
		to[3] = xor(first.Sub(between(c, d)), lastSign())
	}
}

// toHelmert converts intrinsic points, in units. Every sum is exact.
func (k *Kernel) toHelmert(xs unsafe.Pointer, count int) {
	out := k.helmertOut
	if k.n == 3 {
		w := &k.weights
		for at := 0; at < 24*count; at += 24 {
			x := (*[3]float64)(unsafe.Add(xs, at))
			sum, c := x[0]+x[1], x[2]
			x[0], x[1], x[2] = (x[0]-x[1])*w[0]*out, (sum+c+c)*w[1]*out, (c-sum+(c-sum))*w[2]*out
		}
		return
	}
	w, j, outs := pairsOf(&k.weights), pairsOf(&k.places), spread(out)
	for at := 0; at < 64*count; at += 64 {
		x := (*[4]pair)(unsafe.Add(xs, at))
		a, b, c, d := x[0], x[1], x[2], xor(x[3], lastSign())
		p := a.Add(lows(spread(0), a))
		q := runningSums(b, p)
		r := runningSums(c, q)
		s := runningSums(d, r)
		// On the level of these eight, the ninth embedded coordinate is half their sum.
		a, b, c, d = between(a, b).Mul(j[0]), between(b, c).Mul(j[1]), between(c, d).Mul(j[2]), highs(d, s.Mul(spread(0.5))).Mul(j[3])
		x[0], x[1], x[2], x[3] = p.Sub(a).Mul(w[0]).Mul(outs), q.Sub(b).Mul(w[1]).Mul(outs), r.Sub(c).Mul(w[2]).Mul(outs), s.Sub(d).Mul(w[3]).Mul(outs)
	}
}
