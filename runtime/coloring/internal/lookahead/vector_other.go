//go:build !amd64 || purego

package lookahead

// Without vectors a board never calls the functions below.
const hasVectors, hasBytePermutes = false, false

func tryVector(_, _, _ *uint64, _, _, _ int) bool     { panic("no vector instructions") }
func coveredVector(_, _, _, _, _ *uint64, _ int) bool { panic("no vector instructions") }
func lossVector(_, _ *uint64, _ *uint8, _, _ int) int { panic("no vector instructions") }

func skimVector(_, _, _ *uint64, _ []uint16, _ *uint64) int       { panic("no vector instructions") }
func pushVector(_, _ *uint8, _ *uint64, _ *response, _ int)       { panic("no vector instructions") }
func gatherVector(_, _ *uint8, _ *uint64, _ int)                  { panic("no vector instructions") }
func respondVector(_, _, _ *uint8, _ *uint64, _ *response, _ int) { panic("no vector instructions") }
func contendersVector(_, _ *uint16, _ *uint8, _, _ int) int       { panic("no vector instructions") }
func settleVector(_, _ *uint64, _ *uint16) (int, int)             { panic("no vector instructions") }
