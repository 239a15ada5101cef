// Package layout places the vertices of a graph that has no coordinates.
//
// It starts from Brandes and Pich's pivot scaling and, for small graphs, goes
// on with Gansner, Koren and North's stress majorization. Iteration magnifies
// rounding, so products pass through times and no processor may fuse them.
package layout

import (
	"context"
	"math"
	"math/rand/v2"
)

const (
	mostPivots  = 24
	mostRelaxed = 600 // stress costs a square per round
	rounds      = 60
)

// Graph is what a layout needs to know.
type Graph interface {
	Order() int
	Neighbors(v int) []int32
}

func times(a, b float64) float64 { return float64(a * b) }

// Place returns a position for each vertex, with edges of about length 1.
func Place(ctx context.Context, g Graph) (x, y []float64, err error) {
	n := g.Order()
	if n < 2 {
		return make([]float64, n), make([]float64, n), nil
	}
	random := rand.New(rand.NewPCG(1, 1))
	noise := func() float64 { return float64(random.IntN(2001)-1000) / 1000 }
	columns := pivotColumns(ctx, g)
	x = principalAxis(ctx, columns, noise)
	y = principalAxis(ctx, columns, noise)
	if err := ctx.Err(); err != nil {
		return nil, nil, err
	}
	scale := edgeLength(g, x, y)
	for v := range n { // twins have the same distances, and would coincide
		x[v] = x[v]/scale + times(noise(), 0.2)
		y[v] = y[v]/scale + times(noise(), 0.2)
	}
	if n <= mostRelaxed {
		relax(ctx, g, x, y)
	}
	return x, y, ctx.Err()
}

// distances counts the steps from source. Other components are one step
// farther than the farthest vertex, and at least two.
func distances(g Graph, source int) []float64 {
	steps := make([]float64, g.Order())
	seen := make([]bool, g.Order())
	seen[source] = true
	queue := append(make([]int32, 0, g.Order()), int32(source))
	for head := 0; head < len(queue); head++ {
		for _, v := range g.Neighbors(int(queue[head])) {
			if !seen[v] {
				seen[v], steps[v] = true, steps[queue[head]]+1
				queue = append(queue, v)
			}
		}
	}
	apart := max(2, steps[queue[len(queue)-1]]+1)
	for v := range steps {
		if !seen[v] {
			steps[v] = apart
		}
	}
	return steps
}

// pivotColumns returns the doubly centered squared distances to pivots that
// lie far from each other.
func pivotColumns(ctx context.Context, g Graph) [][]float64 {
	n := g.Order()
	count := min(n, mostPivots)
	nearest, rowSum := make([]float64, n), make([]float64, n)
	var columns [][]float64
	for pivot := 0; len(columns) < count && ctx.Err() == nil; {
		column := distances(g, pivot)
		sum := 0.0
		for v, steps := range column {
			if len(columns) == 0 || steps < nearest[v] {
				nearest[v] = steps
			}
			column[v] = times(steps, steps)
			sum += column[v]
		}
		for v := range column {
			column[v] -= sum / float64(n)
			rowSum[v] += column[v]
			if nearest[v] > nearest[pivot] {
				pivot = v
			}
		}
		columns = append(columns, column)
	}
	for _, column := range columns {
		for v := range column {
			column[v] -= rowSum[v] / float64(count)
		}
	}
	return columns
}

func dot(a, b []float64) float64 {
	sum := 0.0
	for i := range a {
		sum += times(a[i], b[i])
	}
	return sum
}

// principalAxis returns the combination of the columns that varies most, by
// power iteration, and removes it from them.
func principalAxis(ctx context.Context, columns [][]float64, noise func() float64) []float64 {
	if ctx.Err() != nil {
		return nil
	}
	products := make([][]float64, len(columns))
	weights := make([]float64, len(columns))
	for i := range columns {
		if ctx.Err() != nil {
			return nil
		}
		weights[i] = noise()
		for j := range columns {
			products[i] = append(products[i], dot(columns[i], columns[j]))
		}
	}
	for range 200 {
		next := make([]float64, len(weights))
		for i := range next {
			next[i] = dot(products[i], weights)
		}
		norm := max(1e-100, math.Sqrt(dot(next, next)))
		for i := range next {
			weights[i] = next[i] / norm
		}
	}
	axis := make([]float64, len(columns[0]))
	for i, column := range columns {
		for v := range axis {
			axis[v] += times(column[v], weights[i])
		}
	}
	for i, column := range columns {
		for v := range axis {
			column[v] -= times(axis[v], weights[i])
		}
	}
	return axis
}

// edgeLength returns the mean length of an edge, or 1 if that is about 0.
func edgeLength(g Graph, x, y []float64) float64 {
	sum, count := 0.0, 0.0
	for u := range x {
		for _, v := range g.Neighbors(u) {
			sum += separation(x, y, u, int(v))
			count++
		}
	}
	if sum <= times(count, 1e-3) {
		return 1
	}
	return sum / count
}

func separation(x, y []float64, u, v int) float64 {
	dx, dy := x[u]-x[v], y[u]-y[v]
	return math.Sqrt(times(dx, dx) + times(dy, dy))
}

// relax moves each vertex to where its distances best match those in the graph.
func relax(ctx context.Context, g Graph, x, y []float64) {
	wanted := make([][]float64, len(x))
	for u := 0; u < len(x) && ctx.Err() == nil; u++ {
		wanted[u] = distances(g, u)
	}
	for round := 0; round < rounds && ctx.Err() == nil; round++ {
		for u := range x {
			var sumX, sumY, sumWeight float64
			for v, steps := range wanted[u] {
				if v == u {
					continue
				}
				weight := 1 / times(steps, steps)
				stretch := steps / max(1e-9, separation(x, y, u, v))
				sumX += times(weight, x[v]+times(stretch, x[u]-x[v]))
				sumY += times(weight, y[v]+times(stretch, y[u]-y[v]))
				sumWeight += weight
			}
			x[u], y[u] = sumX/sumWeight, sumY/sumWeight
		}
	}
}
