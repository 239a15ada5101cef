package suggest

import (
	"strings"
	"testing"
)

func TestNearest(t *testing.T) {
	known := []string{"within", "edge_count", "chromatic_number", "read", "x", "paper/g2167", "seed", "union"}
	for typed, want := range map[string]string{
		"witihn": "within", "edgeCount": "edge_count", "chromatic": "chromatic_number", "raed": "read",
		"g2167": "paper/g2167", "seeds": "seed", "X": "x", "union_with": "union",
		"y": "", "banana": "", "": "", "read": "", strings.Repeat("a", 1e6): "",
	} {
		if got := Nearest(typed, known); got != want {
			t.Errorf("Nearest(%.20q) = %q, want %q", typed, got, want)
		}
	}
}

func TestTiesDoNotHangOnOrder(t *testing.T) {
	if a, b := Hint("cat", []string{"cut", "cot"}), Hint("cat", []string{"cot", "cut"}); a != b ||
		a != "; did you mean 'cot'?" {
		t.Errorf("%q and %q", a, b)
	}
}
