package textio

import "fmt"

// Count returns "1 vertex" or "7 vertices".
func Count(count int, one, many string) string {
	if count == 1 {
		return "1 " + one
	}
	return fmt.Sprintf("%d %s", count, many)
}
