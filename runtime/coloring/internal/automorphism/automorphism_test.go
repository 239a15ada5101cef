package automorphism

import (
	"math/rand/v2"
	"slices"
	"testing"
)

// extensions counts, by brute force, the symmetries that begin with these images.
func extensions(neighbors [][]int32, images []int32) (count int) {
	v := len(images)
	if v == len(neighbors) {
		return 1
	}
	for image := range int32(len(neighbors)) {
		fits := !slices.Contains(images, image)
		for u, earlier := range images {
			fits = fits && slices.Contains(neighbors[v], int32(u)) == slices.Contains(neighbors[image], earlier)
		}
		if fits {
			count += extensions(neighbors, append(images, image))
		}
	}
	return count
}

// turned returns a graph of some orbits under a rotation of that order.
func turned(random *rand.Rand, order, orbits, edges int) [][]int32 {
	neighbors := make([][]int32, order*orbits)
	for range edges {
		a, b, step := random.IntN(orbits), random.IntN(orbits), random.IntN(order)
		for i := range order {
			if u, v := int32(a*order+i), int32(b*order+(i+step)%order); u != v && !slices.Contains(neighbors[u], v) {
				neighbors[u], neighbors[v] = append(neighbors[u], v), append(neighbors[v], u)
			}
		}
	}
	for _, list := range neighbors {
		slices.Sort(list)
	}
	return neighbors
}

func TestAgainstBruteForce(t *testing.T) {
	random, symmetric := rand.New(rand.NewPCG(1, 1)), 0
	for range 150 {
		order := 1 + random.IntN(4)
		neighbors := turned(random, order, 8/order, 12/order+random.IntN(6))
		group, want := Find(neighbors), extensions(neighbors, nil)
		// A group that three vertices do not pin down has at least 16 members.
		if len(group) > want || want < 16 && len(group) != want {
			t.Fatalf("%v: %d symmetries, want %d", neighbors, len(group), want)
		}
		for _, images := range group {
			for v, around := range neighbors {
				if slices.ContainsFunc(around, func(u int32) bool {
					return !slices.Contains(neighbors[images[v]], images[u])
				}) {
					t.Fatalf("%v: %v is no symmetry", neighbors, images)
				}
			}
		}
		symmetric += min(len(group)-1, 1)
	}
	if symmetric < 75 {
		t.Fatalf("only %d graphs had symmetries", symmetric)
	}
}

func TestHugeGroupIsCutShort(t *testing.T) {
	if group := Find(make([][]int32, 2000)); len(group) > maxGroup {
		t.Fatalf("%d symmetries", len(group))
	}
}
