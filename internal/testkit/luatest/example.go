package luatest

import (
	"bytes"
	"regexp"
	"strings"
	"testing"

	"github.com/spindle-udg/spindle/internal/host/kit"
)

// Examples runs pieces of documentation in one session, in an empty folder.
type Examples struct {
	t       *testing.T
	session *kit.Session
	output  bytes.Buffer
}

// NewExamples returns a session that lasts as long as the test.
func NewExamples(t *testing.T) *Examples {
	t.Chdir(t.TempDir())
	e := &Examples{t: t}
	session, err := kit.NewSession(kit.Config{Stdout: &e.output, Stderr: t.Output(), RandomSeed: 1, Folder: "."})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(session.Close)
	e.session = session
	return e
}

// Check runs source. If it has "-->" comments, they must be what it prints.
func (e *Examples) Check(name, source string) {
	e.t.Helper()
	e.output.Reset()
	if _, err := e.session.Run(e.t.Context(), name, source); err != nil {
		e.t.Errorf("%v", err)
	} else if !Matches(source, e.output.String()) {
		e.t.Errorf("%s printed\n%s\nwhich is not what it says:\n%s", name, &e.output, strings.TrimSpace(source))
	}
}

// Matches reports whether output agrees with the "-->" comments of source, if there are any.
func Matches(source, output string) bool {
	var pattern, printed string
	for line := range strings.Lines(source) {
		if _, expected, found := strings.Cut(line, "-->"); found {
			pattern += strings.ReplaceAll(regexp.QuoteMeta(tidy(expected)), `\.\.\.`, "(?s:.*)")
		}
	}
	for line := range strings.Lines(output) {
		printed += tidy(line)
	}
	return pattern == "" || regexp.MustCompile(`\A`+pattern+`\z`).MatchString(printed)
}

func tidy(line string) string { return strings.Join(strings.Fields(line), " ") + "\n" }
