package progress

import (
	"io"
	"os"

	"golang.org/x/term"
)

// Terminal returns the size of the terminal that w writes to, even through
// Beside, and whether colors are welcome there. For anything else it returns zeros.
func Terminal(w io.Writer) (columns, rows int, color bool) {
	if wrapper, ok := w.(beside); ok {
		w = wrapper.w
	}
	if !IsTerminal(w) {
		return 0, 0, false
	}
	columns, rows, _ = term.GetSize(int(w.(*os.File).Fd())) // zeros if it cannot tell
	return columns, rows, os.Getenv("NO_COLOR") == ""
}
