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

// skimVector probes candidates until one narrows s, and returns how many did not. It leaves the colors of the tries
// as probe would, and in union what the last one's tries leave. The bitsets have 64 bytes.
//
//go:noescape
func skimVector(s, tries, rows *uint64, candidates []uint16, union *uint64) (passed int)

// These do the work of board's settle, traceBack and premises, for bitsets of 64 bytes.

//go:noescape
func settleVector(s, rows *uint64, vertices *uint16, taken *uint64) (slots, empty int)

//go:noescape
func traceBackVector(
	needed, rows *uint64, vertices *uint16, taken *uint64, start, end int, words *uint64, places *uint32,
) int

//go:noescape
func premisesVector(list *int32, needed, base, outer *uint64) int

// These do the work of the rater's rate and contenders.

var hasBytePermutes = hasVectors && cpu.X86.HasAVX512VL && cpu.X86.HasAVX512VBMI && cpu.X86.HasAVX512VBMI2

//go:noescape
func pushVector(pushes, before *uint8, s *uint64, responses *response, size int)

//go:noescape
func gatherVector(sums, terms *uint8, plan *uint64, size int)

//go:noescape
func respondVector(ranks, weights, after *uint8, s *uint64, responses *response, size int)

//go:noescape
func contendersVector(open, vertices *uint16, ranks *uint8, size, wanted int) int
