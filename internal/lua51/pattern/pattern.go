// Package pattern matches the patterns of Lua 5.1 (manual, section 5.4.1) by
// backtracking. Unlike gopher-lua's matcher it knows frontiers, bounds its
// recursion and can be interrupted.
package pattern

import "strings"

const (
	maxCaptures  = 32
	maxDepth     = 20000
	stepsPerPoll = 1 << 16

	noMatch = -1
	// Values of Capture.End that are no position.
	stillOpen    = -1
	positionOnly = -2
)

// Capture is the span of a parenthesis.
type Capture struct{ Start, End int }

// IsPosition tells whether the capture is "()", which yields Start and no text.
func (c Capture) IsPosition() bool { return c.End == positionOnly }

// Host is the caller of a match. Both its methods may panic to abandon it.
type Host interface {
	// Poll is called now and then during a long match.
	Poll()
	// Fail reports a faulty pattern, and must not return.
	Fail(message string)
}

// Matcher matches one pattern against one subject.
type Matcher struct {
	Subject, Pattern string
	Host             Host
	// Captures are those of the last match.
	Captures []Capture

	depth, steps int
}

// MatchAt matches at exactly the given offset, and returns where the match ends.
func (m *Matcher) MatchAt(offset int) (end int, ok bool) {
	m.Captures = m.Captures[:0]
	if end = m.match(offset, 0); end == noMatch {
		return 0, false
	}
	for _, capture := range m.Captures {
		if capture.End == stillOpen {
			m.Host.Fail("unfinished capture")
		}
	}
	return end, true
}

func (m *Matcher) spend(steps int) {
	if m.steps += steps; m.steps > stepsPerPoll {
		m.steps = 0
		m.Host.Poll()
	}
}

// match matches the pattern from item on against the subject from offset on.
func (m *Matcher) match(offset, item int) int {
	if m.depth++; m.depth > maxDepth {
		m.Host.Fail("pattern too complex")
	}
	for offset != noMatch && item < len(m.Pattern) {
		m.spend(1)
		offset, item = m.step(offset, item)
	}
	m.depth--
	return offset
}

// step matches one item, or the whole rest if the item may have to be undone.
func (m *Matcher) step(offset, item int) (nextOffset, nextItem int) {
	rest, finished := m.Pattern[item:], len(m.Pattern)
	switch {
	case strings.HasPrefix(rest, "()"):
		return m.open(Capture{offset, positionOnly}, item+2), finished
	case rest[0] == '(':
		return m.open(Capture{offset, stillOpen}, item+1), finished
	case rest[0] == ')':
		return m.close(offset, item+1), finished
	case rest == "$":
		return when(offset == len(m.Subject), offset), finished
	case strings.HasPrefix(rest, "%b"):
		return m.balanced(offset, rest[2:]), item + 4
	case strings.HasPrefix(rest, "%f"):
		return m.frontier(offset, item+2)
	case len(rest) > 1 && rest[0] == '%' && isDigit(rest[1]):
		return m.repeated(offset, int(rest[1])-'1'), item + 2
	}
	class := m.classAt(item)
	item += len(class)
	if item < finished {
		switch m.Pattern[item] {
		case '?':
			return m.longest(offset, class, 0, 1, item+1), finished
		case '*':
			return m.longest(offset, class, 0, len(m.Subject), item+1), finished
		case '+':
			return m.longest(offset, class, 1, len(m.Subject), item+1), finished
		case '-':
			return m.shortest(offset, class, item+1), finished
		}
	}
	return when(m.fits(offset, class), offset+1), item
}

func when(matched bool, offset int) int {
	if matched {
		return offset
	}
	return noMatch
}

func (m *Matcher) fits(offset int, class string) bool {
	m.spend(len(class))
	return offset < len(m.Subject) && inClass(m.Subject[offset], class)
}

func (m *Matcher) longest(offset int, class string, least, most, item int) int {
	count := 0
	for count < most && m.fits(offset+count, class) {
		count++
	}
	for ; count >= least; count-- {
		if end := m.match(offset+count, item); end != noMatch {
			return end
		}
	}
	return noMatch
}

func (m *Matcher) shortest(offset int, class string, item int) int {
	for ; ; offset++ {
		if end := m.match(offset, item); end != noMatch || !m.fits(offset, class) {
			return end
		}
	}
}

func (m *Matcher) open(capture Capture, item int) int {
	if len(m.Captures) == maxCaptures {
		m.Host.Fail("too many captures")
	}
	m.Captures = append(m.Captures, capture)
	end := m.match(capture.Start, item)
	if end == noMatch {
		m.Captures = m.Captures[:len(m.Captures)-1]
	}
	return end
}

func (m *Matcher) close(offset, item int) int {
	last := len(m.Captures) - 1
	for last >= 0 && m.Captures[last].End != stillOpen {
		last--
	}
	if last < 0 {
		m.Host.Fail("invalid pattern capture")
	}
	m.Captures[last].End = offset
	end := m.match(offset, item)
	if end == noMatch {
		m.Captures[last].End = stillOpen
	}
	return end
}

func (m *Matcher) repeated(offset, index int) int {
	if index < 0 || index >= len(m.Captures) || m.Captures[index].End == stillOpen {
		m.Host.Fail("invalid capture index")
	}
	capture := m.Captures[index]
	if capture.IsPosition() {
		return noMatch
	}
	text := m.Subject[capture.Start:capture.End]
	m.spend(len(text))
	return when(strings.HasPrefix(m.Subject[offset:], text), offset+len(text))
}

func (m *Matcher) balanced(offset int, brackets string) int {
	if len(brackets) < 2 {
		m.Host.Fail("unbalanced pattern")
	}
	if offset == len(m.Subject) || m.Subject[offset] != brackets[0] {
		return noMatch
	}
	unclosed := 1
	for offset++; offset < len(m.Subject) && unclosed > 0; offset++ {
		m.spend(1)
		switch m.Subject[offset] {
		case brackets[1]:
			unclosed--
		case brackets[0]:
			unclosed++
		}
	}
	return when(unclosed == 0, offset)
}

func (m *Matcher) frontier(offset, item int) (nextOffset, nextItem int) {
	if !strings.HasPrefix(m.Pattern[item:], "[") {
		m.Host.Fail("missing '[' after '%f' in pattern")
	}
	set := m.classAt(item)
	var before, after byte
	if offset > 0 {
		before = m.Subject[offset-1]
	}
	if offset < len(m.Subject) {
		after = m.Subject[offset]
	}
	return when(!inClass(before, set) && inClass(after, set), offset), item + len(set)
}
