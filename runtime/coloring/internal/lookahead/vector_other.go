//go:build !amd64 || purego

package lookahead

// Without vectors a board never calls the functions below.
const hasVectors = false

func tryVector(_, _, _ *uint64, _, _, _ int) bool     { panic("no vector instructions") }
func coveredVector(_, _, _, _, _ *uint64, _ int) bool { panic("no vector instructions") }
func lossVector(_, _ *uint64, _ *uint8, _, _ int) int { panic("no vector instructions") }
