//go:build unix

package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/creack/pty"
)

const (
	keyUp, keyDelete, keySearch, keyInterrupt, keyEnd = "\x1b[A", "\x1b[3~", "\x12", "\x03", "\x04"

	promptShown = "\x1b[2K\r> " // readline has erased the line and drawn the prompt
)

// terminalUser types at spindle through a pseudo-terminal.
type terminalUser struct {
	t       *testing.T
	device  *os.File
	program *exec.Cmd
	output  chan string
	unread  string
}

func sitDown(t *testing.T, home string) *terminalUser {
	u := &terminalUser{t: t, program: exec.CommandContext(t.Context(), "spindle"), output: make(chan string, 1<<16)}
	u.program.Dir, u.program.Env = home, []string{
		"HOME=" + home, "TERM=xterm", "NO_COLOR=1", "PATH=" + os.Getenv("PATH"),
	}
	var err error
	if u.device, err = pty.StartWithSize(u.program, &pty.Winsize{Rows: 40, Cols: 100}); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _, _ = u.program.Wait(), u.device.Close() })
	go func() {
		defer close(u.output)
		for block := make([]byte, 4096); ; {
			count, err := u.device.Read(block)
			if err != nil {
				return
			}
			u.output <- string(block[:count])
		}
	}()
	u.press("", "Spindle", promptShown)
	return u
}

// press sends keys and waits for some texts in turn. It returns what came before the last.
func (u *terminalUser) press(keys string, texts ...string) (passed string) {
	u.t.Helper()
	if _, err := u.device.WriteString(keys); err != nil {
		u.t.Fatal(err)
	}
	for _, text := range texts {
		for !strings.Contains(u.unread, text) {
			select {
			case more, open := <-u.output:
				if u.unread += more; !open {
					u.t.Fatalf("after %q, spindle ended without %q:\n%q", keys, text, u.unread)
				}
			case <-time.After(time.Minute):
				u.t.Fatalf("after %q, no %q in\n%q", keys, text, u.unread)
			}
		}
		passed, u.unread, _ = strings.Cut(u.unread, text)
	}
	return passed
}

// ask ends a line and waits for a result on a line of its own.
func (u *terminalUser) ask(keys, result string) {
	u.t.Helper()
	u.press(keys+"\r", "\n"+stopsBracketing+result+"\r\n", promptShown)
}

const stopsBracketing = "\x1b[?2004l"

func pasted(text string) string { return "\x1b[200~" + text + "\x1b[201~" }

func TestPromptEditing(t *testing.T) {
	home := t.TempDir()
	u := sitDown(t, home)
	u.press("function answer()\r", ">> ")
	u.ask("return 42 end print(answer())", "42")
	u.ask(keyUp, "42")
	u.ask("answ\t() + math.flo\t(1.5)", "43")
	u.press("string.g\t", "gmatch", "gsub")
	u.press(keyInterrupt+keyInterrupt, "^C", promptShown)
	u.press("if answer then\r", ">> ")
	u.press(keyInterrupt, "^C", promptShown)
	u.press(keyDelete+"_", promptShown+"_")
	u.ask("\x00 + 1", "44")
	u.ask("junk 6 * 7\x01\x1bf\x17", "42") // Ctrl-W in the first word
	u.ask("1 + 2 + junk\x17\x19\x173", "6")
	u.ask("* 3 +\x1b[1~2 \x1b[4~ 1", "7") // Home and End from tmux
	u.ask("8\x141", "81")
	u.ask("#run.map(tostring, 2, {lab\t'x'})", "2")
	u.press(keyEnd)
	if err := u.program.Wait(); err != nil {
		t.Fatal(err)
	}

	if info, err := os.Stat(filepath.Join(home, ".spindle_history")); err != nil || info.Mode().Perm() != 0o600 {
		t.Fatalf("history: %v, %v", info, err)
	}
	u = sitDown(t, home)
	u.ask(keySearch+"return 4", "42")
	u.press("os.exit(7)\r")
	if _ = u.program.Wait(); u.program.ProcessState.ExitCode() != 7 {
		t.Errorf("ended with %v", u.program.ProcessState)
	}
}

func TestPromptPasting(t *testing.T) {
	u := sitDown(t, t.TempDir())
	u.press("local "+pasted("text = ('a\tb')\r\t:rep(2)\r#text * 111\rtext:byte(2)"),
		"666\r\n", promptShown+"text:byte(2)")
	u.ask(" * 2", "18")
	u.press(pasted("error('st' .. 'op')\rtext = nil\r"), "stop", "was not run", promptShown)
	u.ask("#text", "6")
	u.press("for i = 1, 2 do\r\tlocal pri\t= i\r\ttext = pri * 444\rend\rtext\r", "888\r\n", promptShown)
	u.press(pasted("big = {\r"+strings.Repeat("  1, 2,\r", 3000)+"}\r#big\r"), "6000\r\n")
}

func TestPromptInterrupts(t *testing.T) {
	u := sitDown(t, t.TempDir())
	u.ask("local kept = 5 print(kept)", "5")
	u.ask(`hard = {} for p = 0, 14 do hard[p + 1] = {} for h = 1, 14 do `+
		`hard[p + 1][h] = p * 14 + h end end print(#hard)`, "15")
	u.ask(`for h = 1, 14 do for p = 1, 15 do for q = 1, p - 1 do `+
		`hard[#hard + 1] = {-hard[p][h], -hard[q][h]} end end end print(#hard)`, "1485")
	for _, endless := range []string{
		"while true do pcall(function() while true do end end) end", "io.read()", "sat.solve(sat.formula(hard))",
		"run.map(function() while kept do end end, 4)",
	} {
		u.press("print('under' .. 'way') "+endless+"\r", "underway")
		time.Sleep(slowEnoughToTime)
		u.press(keyInterrupt, "interrupted", " s)", promptShown)
		u.ask("kept", "5")
	}
	u.ask("run.map(function(i) return i * kept end, 2)", "{5, 10}")
}

const slowEnoughToTime = 600 * time.Millisecond
