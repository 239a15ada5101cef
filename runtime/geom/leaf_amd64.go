//go:build !purego

package geom

import "golang.org/x/sys/cpu"

var hasVectors = cpu.X86.HasAVX512F && cpu.X86.HasAVX512BW && cpu.X86.HasBMI2

// matchVectors is matchPortably, with the same roundings. a must not be empty.
//
//go:noescape
func matchVectors(m *matches, a, b *leaf, middle, halfWidthSquared float64) (rows uint32)
