package subgraph

import (
	"fmt"
	"math/bits"
	"slices"

	"github.com/spindle-udg/spindle/runtime/coloring"
	"github.com/spindle-udg/spindle/runtime/coloring/walkers"
)

// What a Presumer remembers. A coloring that took long to find lies in a narrow
// basin, and the subgraphs asked about later mostly have that basin too. Walkers
// that start in it need some dozen sweeps where fresh ones needed thousands.

const (
	archiveSize     = 16384
	reasonsPerGroup = 64
)

// keepsake is a proper coloring of all vertices but the missing ones, ready for the walkers.
type keepsake struct {
	packed  walkers.Packed
	missing vertexSet
}

func (k *keepsake) colors(vertices vertexSet) bool { return k.missing.shared(vertices) == 0 }

// keep makes a keepsake of a partial coloring, which it changes. A vertex in
// conflict loses its color, and one without a color takes a free one if it can.
func (p *Presumer) keep(colors coloring.Coloring, proper bool) *keepsake {
	k := &keepsake{missing: newVertexSet(len(colors))}
	for v, neighbors := range p.neighbors {
		if colors[v] >= 0 && proper {
			continue
		}
		taken := uint(0)
		for _, w := range neighbors {
			taken |= 1 << uint8(colors[w]+1)
		}
		p.work += int64(2 * len(neighbors))
		if colors[v] >= 0 && taken>>(colors[v]+1)&1 == 0 {
			continue
		}
		if colors[v] = int8(bits.TrailingZeros(^(taken >> 1))); int(colors[v]) >= p.problem.Colors {
			colors[v] = hole
			k.missing.add(int32(v))
		}
	}
	k.packed = p.near.Pack(colors)
	return k
}

func (p *Presumer) keepLane(swarm *walkers.Swarm, lanes walkers.Lanes) *keepsake {
	return p.keep(swarm.Coloring(lanes.First(), hole), true)
}

func (p *Presumer) load(starts ...*keepsake) {
	packed := make([]walkers.Packed, len(starts))
	for i, k := range starts {
		packed[i] = k.packed
	}
	p.near.Load(packed)
}

// nearest sorts the archive by how few of the vertices an entry misses. Among equals the newer come first.
func (p *Presumer) nearest(vertices vertexSet) []*keepsake {
	var byMisses [64][]*keepsake
	for _, k := range slices.Backward(p.archive) {
		misses := min(k.missing.shared(vertices), len(byMisses)-1)
		byMisses[misses] = append(byMisses[misses], k)
	}
	p.work += int64(len(p.archive) * (len(vertices) + 10))
	return slices.Concat(byMisses[:]...)
}

// file archives a keepsake. To make room it forgets those that are farthest from the vertices.
func (p *Presumer) file(k *keepsake, vertices vertexSet) {
	if len(p.archive) >= archiveSize {
		p.archive = p.nearest(vertices)[:archiveSize*3/4]
		slices.Reverse(p.archive)
	}
	p.archive = append(p.archive, k)
}

// images returns a coloring as each symmetry moves it.
func (p *Presumer) images(colors coloring.Coloring) (images []coloring.Coloring) {
	for _, symmetry := range p.symmetries {
		image := make(coloring.Coloring, len(colors))
		for v, color := range colors {
			image[symmetry[v]] = color
		}
		images = append(images, image)
	}
	return images
}

// distinctSymmetries keeps one of those that move the groups alike, and none that leaves each in its place.
func distinctSymmetries(symmetries, groups [][]int32, order int) (distinct [][]int32) {
	groupOf := slices.Repeat([]int{None}, order)
	for g, group := range groups {
		for _, v := range group {
			groupOf[v] = g
		}
	}
	seen := map[string]bool{fmt.Sprint(groupOf): true}
	for _, symmetry := range symmetries {
		moved := make([]int, order)
		for v, image := range symmetry {
			moved[image] = groupOf[v]
		}
		if key := fmt.Sprint(moved); !seen[key] {
			seen[key], distinct = true, append(distinct, symmetry)
		}
	}
	return distinct
}

// Learn archives colorings of the whole graph, with their symmetric images.
// They may be improper, and a negative entry is no color.
func (p *Presumer) Learn(colorings []coloring.Coloring) error {
	seen := map[string]bool{}
	for _, given := range colorings {
		if len(given) != len(p.neighbors) || len(given) > 0 && int(slices.Max(given)) >= p.problem.Colors {
			return fmt.Errorf("a coloring must have %d entries, and no color past %d",
				len(p.neighbors), p.problem.Colors)
		}
		colors := slices.Clone(given)
		for v := range colors {
			colors[v] = max(colors[v], hole)
		}
		for _, image := range append(p.images(colors), colors) {
			if key := partition(image); !seen[key] {
				seen[key] = true
				p.file(p.keep(image, false), newVertexSet(len(colors)))
			}
		}
	}
	p.presumed = nil // they were made without these colorings
	return nil
}

// partition is the same for colorings that differ only in the names of the colors.
func partition(colors coloring.Coloring) string {
	var names [1 + walkers.MaxColors]byte
	key, used := make([]byte, len(colors)), byte(0)
	for v, color := range colors {
		if color >= 0 && names[1+color] == 0 {
			used++
			names[1+color] = used
		}
		key[v] = names[1+color]
	}
	return string(key)
}

// noteReason puts a keepsake first among those that show a group to be needed, or that color a whole set for None.
func (p *Presumer) noteReason(group int32, keepsakes ...*keepsake) {
	reasons := slices.Concat(keepsakes, p.reasons[group+1])
	p.reasons[group+1] = reasons[:min(len(reasons), reasonsPerGroup)]
}

// recall returns one of the group's reasons that colors the vertices as it is, or nil.
func (p *Presumer) recall(group int32, vertices vertexSet) *keepsake {
	reasons := p.reasons[group+1]
	p.work += int64(len(reasons) * len(vertices) / 2)
	if i := slices.IndexFunc(reasons, func(k *keepsake) bool { return k.colors(vertices) }); i >= 0 {
		return reasons[i]
	}
	return nil
}
