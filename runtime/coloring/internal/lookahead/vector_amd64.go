//go:build !purego

package lookahead

import "golang.org/x/sys/cpu"

// These do the work of board's try, covered and loss for four colors, with
// the same results. A bitset has stride bytes.

var hasVectors = cpu.X86.HasAVX512F && cpu.X86.HasAVX512BW && cpu.X86.HasBMI1

// tryVector only propagates if v is -1.
//
//go:noescape
func tryVector(next, s, rows *uint64, stride, v, color int) bool

//go:noescape
func coveredVector(s, a, b, c, d *uint64, stride int) bool

//go:noescape
func lossVector(s, try *uint64, weights *uint8, stride, words int) int
