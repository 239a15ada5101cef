package kit

import "github.com/spindle-udg/spindle/internal/host/progress"

// Terminal returns the size of the terminal behind Stdout, and whether colors
// are welcome there. If Stdout is no terminal, it returns zeros.
func (s *Session) Terminal() (columns, rows int, color bool) {
	w := s.Stdout
	if locked, ok := w.(lockedWriter); ok {
		w = locked.w
	}
	return progress.Terminal(w)
}
