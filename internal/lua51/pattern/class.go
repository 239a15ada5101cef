package pattern

// classAt returns the single-character class that starts at item: x, %x or [set].
func (m *Matcher) classAt(item int) string {
	rest := m.Pattern[item:]
	switch rest[0] {
	case '%':
		if len(rest) == 1 {
			m.Host.Fail("malformed pattern (ends with '%')")
		}
		return rest[:2]
	case '[':
		first := 1
		if len(rest) > 1 && rest[1] == '^' {
			first++
		}
		for i := first; i < len(rest); i++ {
			if rest[i] == ']' && i > first {
				return rest[:i+1]
			}
			if rest[i] == '%' {
				i++
			}
		}
		m.Host.Fail("malformed pattern (missing ']')")
	}
	return rest[:1]
}

func inClass(c byte, class string) bool {
	switch class[0] {
	case '.':
		return true
	case '%':
		return inNamedClass(c, class[1])
	case '[':
		if class[1] == '^' {
			return !inSet(c, class[2:len(class)-1])
		}
		return inSet(c, class[1:len(class)-1])
	}
	return c == class[0]
}

func inSet(c byte, set string) bool {
	for i, found := 0, false; i < len(set); i++ {
		switch {
		case set[i] == '%' && i+1 < len(set):
			found = inNamedClass(c, set[i+1])
			i++
		case i+2 < len(set) && set[i+1] == '-':
			found = set[i] <= c && c <= set[i+2]
			i += 2
		default:
			found = set[i] == c
		}
		if found {
			return true
		}
	}
	return false
}

const lowerCaseBit = 'a' - 'A'

func isDigit(c byte) bool  { return '0' <= c && c <= '9' }
func isLetter(c byte) bool { return 'a' <= c|lowerCaseBit && c|lowerCaseBit <= 'z' }

// inNamedClass follows the C locale. A capital names the complement.
func inNamedClass(c, name byte) bool {
	var inside bool
	switch name | lowerCaseBit {
	case 'a':
		inside = isLetter(c)
	case 'c':
		inside = c < ' ' || c == 0x7f
	case 'd':
		inside = isDigit(c)
	case 'l':
		inside = 'a' <= c && c <= 'z'
	case 'p':
		inside = ' ' < c && c < 0x7f && !isLetter(c) && !isDigit(c)
	case 's':
		inside = c == ' ' || '\t' <= c && c <= '\r'
	case 'u':
		inside = 'A' <= c && c <= 'Z'
	case 'w':
		inside = isLetter(c) || isDigit(c)
	case 'x':
		inside = isDigit(c) || isLetter(c) && c|lowerCaseBit <= 'f'
	case 'z':
		inside = c == 0
	default:
		return c == name
	}
	return inside == (name&lowerCaseBit != 0)
}
