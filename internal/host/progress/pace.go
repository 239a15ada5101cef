package progress

import (
	"fmt"
	"time"
)

// pace estimates the time left from the steps made under one label.
type pace struct {
	label             string
	total             int
	began, since, now time.Time
	first, latest     int // steps done at since, and at the last report
}

// note takes in a report. The first second does not count, because a resumed
// run spends it on the steps of its journal.
func (p *pace) note(now time.Time, label string, done, total int) {
	if label != p.label || total != p.total || done < p.latest {
		*p = pace{label: label, total: total, began: now}
	}
	if p.now, p.latest = now, done; now.Sub(p.began) < time.Second {
		p.since, p.first = now, done
	}
}

// timeLeft returns ", about 3 min left", or "" while that is unknown or short.
func (p *pace) timeLeft() string {
	elapsed := p.now.Sub(p.since).Seconds()
	if elapsed < 2 || p.latest == p.first {
		return ""
	}
	switch seconds := elapsed * float64(p.total-p.latest) / float64(p.latest-p.first); {
	case seconds < 5:
		return ""
	case seconds < 120:
		return fmt.Sprintf(", about %.0f s left", seconds)
	case seconds < 7200:
		return fmt.Sprintf(", about %.0f min left", seconds/60)
	default:
		return fmt.Sprintf(", about %.0f h left", seconds/3600)
	}
}
