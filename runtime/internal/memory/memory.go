// Package memory tells how large the heap can grow. Go cannot recover from
// running out, so a reader asks first, and refuses a file that will not fit.
package memory

import "math"

// unknown is the capacity where the system does not tell.
const unknown = math.MaxInt64
