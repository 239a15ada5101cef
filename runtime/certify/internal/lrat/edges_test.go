package lrat

import "testing"

func TestZeroIsNoLiteral(t *testing.T) {
	if New(1, [][]int32{{1}}).Add(2, []int32{1, 0}, []int64{1}) == nil {
		t.Error("it passes")
	}
}

func TestTautologicalResolventNeedsNoHints(t *testing.T) {
	if err := New(2, [][]int32{{-1, -2}}).Add(2, []int32{1, 2}, nil); err != nil {
		t.Error(err)
	}
}

func TestMalformedStepsAreRefused(t *testing.T) {
	for _, text := range []string{"2 d 1 0 1 0\n", "2 1 - 0 1 0\n", "2 1 0 1 0 -\n"} {
		if _, err := (&Parser{To: New(1, [][]int32{{1}})}).Write([]byte(text)); err == nil {
			t.Errorf("%q passes", text)
		}
	}
}
