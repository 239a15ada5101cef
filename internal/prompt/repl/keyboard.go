package repl

import (
	"bytes"
	"io"
	"regexp"
	"strings"
	"sync"
	"time"
)

const (
	pasteStart, pasteEnd = "\x1b[200~", "\x1b[201~"
	deleteKey            = "\x1b[3~"

	alreadyWaiting = 100 * time.Millisecond // no key is pressed this soon after a prompt
)

var (
	// pause matches the keys after which readline stops reading, and the start of a paste.
	pause = regexp.MustCompile("\r\n?|[\n\x03\x04]|" + regexp.QuoteMeta(deleteKey) + "|" + regexp.QuoteMeta(pasteStart))
	// unfinishedKey matches the start of an escape sequence.
	unfinishedKey = regexp.MustCompile(`\x1b(\[[\d;]{0,8})?$`)
	// knownKeys spells keys as readline knows them: Home and End from tmux, screen, the
	// Linux console and rxvt; Ctrl or Alt with Left, Right and Delete.
	knownKeys = strings.NewReplacer(
		"\x1b[1~", "\x01", "\x1b[7~", "\x01", "\x1b[4~", "\x05", "\x1b[8~", "\x05",
		"\x1b[1;5D", "\x1bb", "\x1b[1;3D", "\x1bb", "\x1bOd", "\x1bb",
		"\x1b[1;5C", "\x1bf", "\x1b[1;3C", "\x1bf", "\x1bOc", "\x1bf",
		"\x1b[3;5~", "\x1bd", "\x1b[3;3~", "\x1bd",
	)
	// severalLines recognizes a paste from a terminal that does not bracket them.
	severalLines = regexp.MustCompile("[\r\n]+[^\r\n]")
	controls     = regexp.MustCompile("[\x00-\x08\x0b-\x1f\x7f]")
)

// keyboard stands between the terminal and readline, which would take pasted
// text for keystrokes. It keeps a paste aside, and ends the line in its place.
type keyboard struct {
	source  io.Reader
	pending []byte
	midLine bool // whether the terminal has been read since the last line ended

	lock      sync.Mutex
	paste     string
	wasDelete bool
}

// lineEnding returns the paste that ended the last line, or whether the Delete key did.
func (k *keyboard) lineEnding() (paste string, wasDelete bool) {
	k.lock.Lock()
	defer k.lock.Unlock()
	paste, k.paste = k.paste, ""
	return paste, k.wasDelete
}

func (k *keyboard) fill() error {
	var block [4096]byte
	start := time.Now()
	count, err := k.source.Read(block[:])
	// A zero is Ctrl-Space, which readline would take for the end of the input,
	// or what Linux makes of a Ctrl-D that was typed ahead of the prompt.
	var zero []byte
	if !k.midLine && time.Since(start) < alreadyWaiting {
		zero = []byte{'\x04'}
	}
	k.pending, k.midLine = append(k.pending, bytes.ReplaceAll(block[:count], []byte{0}, zero)...), true
	return err
}

func (k *keyboard) Read(p []byte) (int, error) {
	for len(k.pending) == 0 || unfinishedKey.Match(k.pending) {
		if err := k.fill(); err != nil {
			return 0, err
		}
		if !bytes.Contains(k.pending, []byte(pasteStart)) && severalLines.Match(k.pending) {
			k.pending = bytes.ReplaceAll(k.pending, []byte("\t"), []byte(indentation))
		}
	}
	k.pending = []byte(knownKeys.Replace(string(k.pending)))
	plain, key := len(k.pending), ""
	if span := pause.FindIndex(k.pending); span != nil {
		plain, key = span[0], string(k.pending[span[0]:span[1]])
	}
	if plain > 0 {
		count := copy(p, k.pending[:plain])
		k.pending = k.pending[count:]
		return count, nil
	}
	k.pending = k.pending[len(key):]
	return k.press(p, key)
}

func (k *keyboard) press(p []byte, key string) (int, error) {
	paste := ""
	if key == pasteStart {
		for !bytes.Contains(k.pending, []byte(pasteEnd)) {
			if err := k.fill(); err != nil {
				return 0, err
			}
		}
		text, rest, _ := bytes.Cut(k.pending, []byte(pasteEnd))
		lines := strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(string(text))
		paste, k.pending = controls.ReplaceAllString(lines, ""), rest
		if isShort := len(paste) < min(len(p), 1000); isShort && !strings.ContainsAny(paste, "\n\t") {
			return copy(p, paste), nil // this much can go in at the cursor
		}
	}
	k.midLine = key == deleteKey
	k.lock.Lock()
	defer k.lock.Unlock()
	if k.paste, k.wasDelete = paste, key == deleteKey; key == pasteStart || key == "\r\n" {
		key = "\r"
	}
	return copy(p, key), nil
}
