package progress

import (
	"bytes"
	"strings"
	"testing"
	"time"
)

func TestTimeLeftIgnoresReplayedSteps(t *testing.T) {
	var out bytes.Buffer
	d, clock := New(&out), time.Unix(0, 0)
	d.now = func() time.Time { return clock }
	for done := 1; done <= 1000; done++ {
		if done > 400 {
			clock = clock.Add(time.Second)
		}
		d.Report("cubes", done, 1000)
	}
	for _, want := range []string{
		"cubes: 406/1000, about 10 min left\n", "cubes: 941/1000, about 59 s left\n", "cubes: 1000/1000\n",
	} {
		if !strings.Contains(out.String(), want) {
			t.Errorf("no %q in %.200q", want, &out)
		}
	}
}
