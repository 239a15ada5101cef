package repl

import (
	"errors"
	"fmt"
	"io"
	"os"
	"regexp"
	"strings"
	"sync/atomic"
	"unicode/utf8"

	"github.com/chzyer/readline"
)

const (
	bracketPastes, stopBracketing = "\x1b[?2004h", "\x1b[?2004l"
	maxListed                     = 120 // completions; readline cannot page
)

var (
	// continuation matches a line that cannot begin a statement, such as the next step in a chain of methods.
	continuation = regexp.MustCompile(`^\s*(:\w+\s*[({"']|[.+*/%^<>~,]|==|-\s|(and|or)\b)`)
	// afterName matches a line at whose end Tab completes. Elsewhere it is white space.
	afterName = regexp.MustCompile(`[^\s(){},;=]$|^(:save!?|:?help|\?) $`)
)

// editor is the console of a terminal.
type editor struct {
	lines    *readline.Instance
	keyboard *keyboard
	screen   io.Writer
	history  history
	complete func(line string) (typed string, words []string)
	// pasted holds the lines of a paste that are yet to be read. The last has no line end, so it is left to be edited.
	pasted []string
	// What the line was when it was last drawn.
	inFirstWord, isShort atomic.Bool
}

func screenWidth() int {
	if width := readline.GetScreenWidth(); width > 0 {
		return width
	}
	return defaultWidth // at width 0, readline neither completes nor searches
}

func openEditor(historyFile string, complete func(string) (string, []string)) (*editor, error) {
	e := &editor{
		keyboard: &keyboard{source: readline.Stdin}, screen: readline.Stdout,
		history: history(historyFile), complete: complete,
	}
	if !isTerminal(os.Stdout) {
		e.screen = readline.Stderr
	}
	var err error
	e.lines, err = readline.NewEx(&readline.Config{
		Stdin: io.NopCloser(e.keyboard), Stdout: e.screen, AutoComplete: e, FuncGetWidth: screenWidth, EOFPrompt: "\n",
		Painter: e, FuncFilterInputRune: e.mendKey,
		HistoryLimit: maxHistory, HistorySearchFold: true, DisableAutoSaveHistory: true,
	})
	if err != nil {
		return nil, err
	}
	for _, line := range e.history.load() {
		e.recall(line)
	}
	return e, nil
}

func (e *editor) close() { _ = e.lines.Close() } // the terminal is already restored

// recall makes a line available to Up and Ctrl-R. An empty one only returns to the end of the history.
func (e *editor) recall(line string) { _ = e.lines.SaveHistory(line) } // without a file it cannot fail

func (e *editor) show(text string) { _, _ = fmt.Fprint(e.screen, text) } // reading works without it

func (e *editor) readLine(label string) (string, error) {
	for len(e.pasted) <= 1 {
		draft := strings.Join(e.pasted, "")
		line, err := e.edit(label, draft)
		paste, wasDelete := e.keyboard.lineEnding()
		switch e.pasted = nil; {
		case errors.Is(err, readline.ErrInterrupt):
			return "", errInterrupted
		case errors.Is(err, io.EOF) && wasDelete: // readline takes that key for Ctrl-D
		case err != nil || paste == "":
			return line, err
		default:
			e.pasted = strings.Split(line+paste, "\n")
			rows := 1 + utf8.RuneCountInString(label+line)/screenWidth()
			e.show(fmt.Sprintf("\x1b[%dA\r\x1b[J", rows)) // the line is drawn again, with the paste
		}
	}
	line := e.pasted[0]
	e.pasted = e.pasted[1:]
	e.show(label + line + "\n")
	return line, nil
}

func (e *editor) edit(label, draft string) (string, error) {
	e.show(bracketPastes)
	defer e.show(stopBracketing)
	defer e.recall("")
	e.lines.SetPrompt(label)
	e.moveToFreshLine()
	if draft == "" { // setting a draft would show the prompt before the terminal is ready for keys
		return e.lines.Readline()
	}
	return e.lines.ReadlineWithDefault(draft)
}

// moveToFreshLine saves output that lacks a line end from being erased by the
// prompt. A screenful of spaces wraps only if the cursor was past the margin (the trick is zsh's).
func (e *editor) moveToFreshLine() {
	if width := readline.GetScreenWidth(); width > 0 && os.PathSeparator == '/' { // Windows consoles wrap at once
		e.show(strings.Repeat(" ", width) + "\r")
	}
}

func (e *editor) continues(line string) bool {
	// Spares a long table a compilation per line.
	isInList := strings.HasSuffix(line, ",") && !strings.Contains(line, "--")
	return len(e.pasted) > 0 && (isInList || continuation.MatchString(e.pasted[0]))
}

func (e *editor) dropPasted() bool {
	dropped := strings.TrimSpace(strings.Join(e.pasted, "")) != ""
	e.pasted = nil
	return dropped
}

func (e *editor) remember(lines []string) {
	for _, line := range asHistory(lines) {
		e.recall(line)
		e.history.add(line)
	}
}

// Paint is readline's hook for drawing a line, and the only one that sees every change of it.
func (e *editor) Paint(line []rune, cursor int) []rune {
	inFirstWord := true
	for i := 1; i < min(cursor, len(line)); i++ {
		inFirstWord = inFirstWord && (readline.IsWordBreak(line[i]) || !readline.IsWordBreak(line[i-1]))
	}
	e.inFirstWord.Store(inFirstWord)
	e.isShort.Store(len(line) < 2)
	return line
}

// mendKey avoids two faults of readline: cutting the first word erases the rest
// of the line too, and swapping a lone character puts the cursor outside the line.
func (e *editor) mendKey(key rune) (mended rune, accepted bool) {
	switch {
	case (key == readline.CharCtrlW || key == readline.MetaBackspace) && e.inFirstWord.Load():
		return readline.CharCtrlU, true
	case key == readline.CharTranspose && e.isShort.Load():
		return readline.CharBell, true
	}
	return key, true
}

// Do is readline's hook for the Tab key. It returns what each completion would add.
func (e *editor) Do(line []rune, cursor int) (endings [][]rune, typedLength int) {
	before := string(line[:cursor])
	typed, words := e.complete(before)
	isOption := len(words) > 0 && strings.HasSuffix(words[0], " = ") && strings.TrimSpace(before) != ""
	if !afterName.MatchString(before) && !isOption {
		if e.lines.Operation.IsInCompleteMode() { // readline asks again after every key
			return nil, 0
		}
		return [][]rune{[]rune(indentation)}, 0
	}
	if len(words) > maxListed { // the first and the last still have the common prefix of all
		words = append(words[:maxListed-1], words[len(words)-1])
	}
	for _, word := range words {
		if len(words) == 1 || len(word) < screenWidth()-2 { // readline divides by the number of columns that fit
			endings = append(endings, []rune(word[len(typed):]))
		}
	}
	return endings, utf8.RuneCountInString(typed)
}
