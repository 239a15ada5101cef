package repl

import (
	"os"
	"slices"
	"strings"
)

const (
	maxHistory     = 1000
	maxHistoryLine = 4000
	ownerOnly      = 0o600
)

// history is the path of the history file. We keep it ourselves because
// readline makes it world-writable. A prompt works without, so errors are ignored.
type history string

// load returns the latest lines, and cuts the file down to them once it is twice as long.
func (h history) load() []string {
	content, _ := os.ReadFile(string(h))
	lines := strings.FieldsFunc(string(content), func(c rune) bool { return c == '\n' || c == '\r' })
	latest := lines[max(len(lines)-maxHistory, 0):]
	if len(lines) > 2*maxHistory {
		_ = os.WriteFile(string(h), []byte(strings.Join(latest, "\n")+"\n"), ownerOnly)
	}
	return latest
}

func (h history) add(line string) {
	if file, err := os.OpenFile(string(h), os.O_WRONLY|os.O_APPEND|os.O_CREATE, ownerOnly); err == nil {
		_, _ = file.WriteString(line + "\n")
		_ = file.Close()
	}
}

// asHistory puts an entry on one line, so that Up recalls all of it, unless its line ends may matter.
func asHistory(lines []string) []string {
	text, recalled := strings.Join(lines, "\n"), slices.Clone(lines)
	occurs := func(mark string) bool { return strings.Contains(text, mark) }
	if !slices.ContainsFunc([]string{"--", "[[", "[=", "\\\n"}, occurs) {
		for i, line := range recalled {
			recalled[i] = strings.TrimSpace(line)
		}
		recalled = []string{strings.Join(recalled, " ")}
	}
	return slices.DeleteFunc(recalled, func(line string) bool {
		return strings.TrimSpace(line) == "" || len(line) > maxHistoryLine
	})
}
