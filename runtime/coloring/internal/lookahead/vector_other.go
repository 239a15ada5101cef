//go:build !amd64 || purego

package lookahead

// Without vectors nothing calls the functions below.
const (
	hasVectors, hasBytePermutes = false, false
	noVectors                   = "no vector instructions"
)

func tryVector(_, _, _ *uint64, _, _, _ int) bool                 { panic(noVectors) }
func coveredVector(_, _, _, _, _ *uint64, _ int) bool             { panic(noVectors) }
func lossVector(_, _ *uint64, _ *uint8, _, _ int) int             { panic(noVectors) }
func skimVector(_, _, _ *uint64, _ []uint16, _ *uint64) int       { panic(noVectors) }
func pushVector(_, _ *uint8, _ *uint64, _ *response, _ int)       { panic(noVectors) }
func gatherVector(_, _ *uint8, _ *uint64, _ int)                  { panic(noVectors) }
func respondVector(_, _, _ *uint8, _ *uint64, _ *response, _ int) { panic(noVectors) }
func contendersVector(_, _ *uint16, _ *uint8, _, _ int) int       { panic(noVectors) }
func settleVector(_, _ *uint64, _ *uint16, _ *uint64) (int, int)  { panic(noVectors) }
func premisesVector(_ *int32, _, _, _ *uint64) int                { panic(noVectors) }

func traceBackVector(_, _ *uint64, _ *uint16, _ *uint64, _, _ int, _ *uint64, _ *uint32) int {
	panic(noVectors)
}
