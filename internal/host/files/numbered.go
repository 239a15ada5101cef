package files

import (
	"regexp"
	"strconv"
)

var numbered = regexp.MustCompile(`^(.+)#([1-9]\d{0,8})$`)

// Numbered splits "FILE#N", which names the Nth graph of a file. For any other
// path, and for a file that has such a name itself, it returns the path and 0.
func (a *Access) Numbered(path string) (string, int) {
	parts := numbered.FindStringSubmatch(path)
	if parts == nil {
		return path, 0
	}
	if file, err := a.open(path, Load); err == nil {
		file.Close()
		return path, 0
	}
	n, _ := strconv.Atoi(parts[2]) // it has at most nine digits
	return parts[1], n
}
