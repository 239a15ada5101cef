// Package suggest finds the name that a user probably meant.
package suggest

import (
	"slices"
	"strings"
)

// longestName bounds the quadratic work of comparing two names.
const longestName = 100

// Nearest returns the candidate closest to name, or "" if none is close. Case
// and word separators are ignored, and the order of the candidates does not matter.
func Nearest(name string, candidates []string) string {
	if len(name) > longestName {
		return ""
	}
	typed := fold(name)
	tolerance := max(1, len(typed)/3)
	best, bestCost := "", tolerance+2
	for _, candidate := range slices.Sorted(slices.Values(candidates)) {
		if candidate == name || len(candidate) > longestName {
			continue
		}
		known := fold(candidate)
		cost := distance(typed, known)
		switch {
		case cost <= tolerance && cost < len(typed):
		case min(len(typed), len(known)) >= 4 && (strings.Contains(known, typed) || strings.HasPrefix(typed, known)):
			cost = tolerance + 1
		default:
			continue
		}
		if cost < bestCost {
			best, bestCost = candidate, cost
		}
	}
	return best
}

// Hint returns "; did you mean 'x'?" for the end of a message, or "".
func Hint(name string, candidates []string) string {
	if nearest := Nearest(name, candidates); nearest != "" {
		return "; did you mean '" + nearest + "'?"
	}
	return ""
}

func fold(name string) string {
	return strings.Map(func(r rune) rune {
		if r == '_' || r == '-' {
			return -1
		}
		return r
	}, strings.ToLower(name))
}

// distance counts insertions, deletions, changes and swaps of neighbors (Damerau).
func distance(a, b string) int {
	older, old, row := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := 1; i <= len(a); i++ {
		older, old, row = old, row, older
		row[0] = i
		for j := 1; j <= len(b); j++ {
			change := old[j-1]
			if a[i-1] != b[j-1] {
				change++
			}
			row[j] = min(change, old[j]+1, row[j-1]+1)
			if i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1] {
				row[j] = min(row[j], older[j-2]+1)
			}
		}
	}
	return row[len(b)]
}
