//go:build !unix

package lua51

import (
	"context"
	"os"
)

// awaitInput does not wait: on Windows, Ctrl-C itself ends a read from the console.
func awaitInput(context.Context, *os.File) {}
