package repl

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	_ "github.com/spindle-udg/spindle/bindings"
	"github.com/spindle-udg/spindle/internal/host/kit"
	"github.com/spindle-udg/spindle/internal/lua51"
)

func newSession(t *testing.T, input string) (*kit.Session, *strings.Builder) {
	t.Helper()
	output := &strings.Builder{}
	session, err := kit.NewSession(kit.Config{Stdin: strings.NewReader(input), Stdout: output, Stderr: output})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(session.Close)
	return session, output
}

// converse returns what the prompt prints for some lines, but for its timings.
func converse(t *testing.T, input string) string {
	t.Helper()
	session, output := newSession(t, input)
	if err := Run(t.Context(), session, Options{}); err != nil {
		t.Fatal(err)
	}
	lines := strings.SplitAfter(output.String(), "\n")
	return strings.Join(slices.DeleteFunc(lines, func(line string) bool { return strings.HasSuffix(line, " s)\n") }),
		"")
}

// In a transcript, lines that start with > are typed and the others are printed.
func TestTranscripts(t *testing.T) {
	t.Chdir("testdata")
	paths, _ := filepath.Glob("*.txt")
	if len(paths) == 0 {
		t.Fatal("no transcripts")
	}
	for _, path := range paths {
		transcript, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		var typed, want string
		for line := range strings.Lines(strings.ReplaceAll(string(transcript), "\r", "")) {
			if strings.HasPrefix(line, ">") {
				typed += strings.TrimLeft(line, ">")[1:]
			} else {
				want += line
			}
		}
		if got := converse(t, typed); got != want {
			t.Errorf("%s: got\n%s\nwant\n%s", path, got, want)
		}
	}
}

func TestManyLocals(t *testing.T) {
	var input strings.Builder
	for i := range 500 {
		fmt.Fprintf(&input, "local v%d = %d\n", i, i)
	}
	if got := converse(t, input.String()+"v1 + v499"); got != "500\n" {
		t.Errorf("got %q", got)
	}
}

func TestEchoIsBounded(t *testing.T) {
	for _, expression := range []string{"_G", "('x'):rep(1e6)", "unpack({}, 1, 1e5)", "wide"} {
		const setUp = "wide = 1 for _ = 1, 9 do local t = {} for i = 1, 1000 do t[i], t[-i] = wide, " +
			"wide end wide = t end\n"
		if got := converse(t, setUp+expression); len(got) > 2*maxText || !strings.Contains(got, "...") {
			t.Errorf("%s printed %d bytes: %.200s", expression, len(got), got)
		}
	}
}

func TestSavedScriptRepeatsTheSession(t *testing.T) {
	t.Chdir(t.TempDir())
	printed := converse(t, `local a = 2
a + 1 -- a comment
_ * 2
=_, a
function f()
  a = a + 1
end
f()
(f)()
a * 10;
_
local b = a return b
return
for _, v in ipairs {1} do print(v) end
missing()
:save out.lua
`)
	printed, _, _ = strings.Cut(printed, "stdin:1: attempt to call")
	session, output := newSession(t, "")
	if _, err := session.RunFile(t.Context(), "out.lua"); err != nil ||
		output.String() != printed || printed != "3\n6\n6\t2\n40\n4\n1\n" {
		t.Errorf("the session printed %q, the script %q: %v", printed, output, err)
	}
	if got := converse(t, ":save out.lua\n:save! out.lua\n:save out.lua"); got != "out.lua exists; "+
		":save! overwrites it\nsaved out.lua\nsaved out.lua\n" {
		t.Errorf("got %q", got)
	}
}

func TestExit(t *testing.T) {
	session, output := newSession(t, "os.exit(4)\nprint(1)")
	var exit *lua51.ExitError
	if err := Run(t.Context(), session, Options{}); !errors.As(err, &exit) || exit.Code != 4 || output.Len() > 0 {
		t.Errorf("got %v and %q", err, output)
	}
}

func TestCompletions(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := errors.Join(os.Mkdir("data", 0o700), os.WriteFile("data/529.vtx", nil, 0o600)); err != nil {
		t.Fatal(err)
	}
	session, _ := newSession(t, "")
	p := &prompt{session: session, locals: cells{}}
	if err := p.evaluate(t.Context(), `local nested = {{inner = 1, run = print, ["not a name"] = 2}}
		text, G = "", graph.of {point(0, 0)}
		trap = setmetatable({}, {__index = function() os.exit() end})`); err != nil {
		t.Fatal(err)
	}
	for line, want := range map[string]string{
		"x = tostr": "tostring", "whi": "while", "f(nest": "nested", "'a' ..tostr": "tostring", "math.fl": "floor",
		"nested[1].": "inner run", "nested[1]:": "run", "text:up": "upper",
		"('x'):up": "upper", "G:edge_c": "edge_count",
		"graph.read('f'):edge_c": "edge_count", "shapes.hexag": "hexagon", "trap.a.": "", "nothing.": "",
		`f("a", "da`: "data/", `f 'data/`: "529.vtx", ":save data/5": "529.vtx",
		`help "math.fl`: "floor", ":s": ":save :show",
		"help rota": "rotate rotation", "?edge_c": "edge_count", ":help Isom": "Isometry",
		`help("Graph:edge_c`: "edge_count",
		"? shapes.hexag":     "hexagon", "help whi": "", "run.map(f, {1, 2}, {lab": "label = ",
		"run.map(f, {tostr":                       "tostring",
		`run.map(f, g(1, ")"), {seed = 1, interr`: "interruptible = ", "run.map(f, 2, {seed = tostr": "tostring",
		"run.map(f, 2, {": "interruptible =  label =  seed = ",
	} {
		if _, words := p.completions(t.Context(), line); strings.Join(words, " ") != want {
			t.Errorf("%s: got %q, want %q", line, words, want)
		}
	}
}

func TestWaysToAskForHelp(t *testing.T) {
	want := converse(t, `help "rotate"`)
	if !strings.Contains(want, "Graph:rotate") {
		t.Fatalf("got %q", want)
	}
	for _, line := range []string{
		"help rotate", "?rotate", " ? rotate ", "rotate?", ":help rotate", `:help "rotate"`, "help G:rotate()",
	} {
		if got := converse(t, line); got != want {
			t.Errorf("%s: got %q", line, got)
		}
	}
	for line, want := range map[string]string{
		"?": ":save FILE", "help and 5": "5", "f = sqrt\n?f": "exact.sqrt",
		"help = 2\nhelp": "2", "help proof checker": "proof",
	} {
		if got := converse(t, line); !strings.Contains(got, want) {
			t.Errorf("%s: got %q", line, got)
		}
	}
}

func TestKeyboardFindsPastesHoweverTheyArrive(t *testing.T) {
	const typed = "\x1b[1~\x1b[1;5Ca\x00\t" + pasteStart + "b" + pasteEnd + "\x1b[A" +
		pasteStart + "c\r\n\td\x03\r" + pasteEnd
	for _, source := range []io.Reader{strings.NewReader(typed), iotest.OneByteReader(strings.NewReader(typed))} {
		k := &keyboard{source: source, midLine: true}
		keys, err := io.ReadAll(k)
		if paste, _ := k.lineEnding(); err != nil || string(keys) != "\x01\x1bfa\tb\x1b[A\r" || paste != "c\n\td\n" {
			t.Errorf("got keys %q, paste %q, error %v", keys, paste, err)
		}
	}
}

func TestHistoryStaysShort(t *testing.T) {
	file := history(filepath.Join(t.TempDir(), "history"))
	for i := range 2*maxHistory + 1 {
		file.add(fmt.Sprint(i))
	}
	lines := file.load()
	content, _ := os.ReadFile(string(file))
	if len(lines) != maxHistory || lines[maxHistory-1] != fmt.Sprint(2*maxHistory) ||
		!slices.Equal(lines, strings.Fields(string(content))) {
		t.Errorf("%d lines loaded, %d bytes kept", len(lines), len(content))
	}
}
