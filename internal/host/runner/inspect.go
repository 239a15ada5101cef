package runner

import (
	"context"
	"errors"
	"io"
	"regexp"
	"strings"
	"time"

	"github.com/spindle-udg/spindle/internal/host/files"
	"github.com/spindle-udg/spindle/internal/host/kit"
	"github.com/spindle-udg/spindle/internal/lua51"
)

// Inspect runs a script up to its call of run.parameters, without access to
// files or programs. It returns nil if the script does not come to one at once.
// The error is one of syntax.
func Inspect(ctx context.Context, config kit.Config, source []byte, patience time.Duration) (*Declaration, error) {
	config.Stdout, config.Stderr, config.Stdin, config.Progress = io.Discard, io.Discard, strings.NewReader(""), nil
	config.Files = files.Access{Sandbox: &files.Sandbox{Load: []string{config.Folder}}}
	s, err := kit.NewSession(config)
	if err != nil {
		return nil, err
	}
	defer s.Close()
	main, err := s.LoadScript(config.Script, source)
	if err != nil {
		return nil, errors.New(strings.TrimSpace(s.ErrorText(err)))
	}
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	var found *Declaration
	Of(s).parameters.onInvoke = func(d Declaration) {
		found = &d
		cancel()
	}
	_, _ = s.CallFunction(ctx, main) // Any error will be met again, and shown, in the real run.
	return found, nil
}

const (
	mostMentions       = 20
	longestDeclaration = 1 << 14

	// A name that the script has given a value would be nil here, and must not pass for that.
	withoutOtherNames = `local run, math = run, math
		setfenv(1, setmetatable({}, {__index = function() error "not a constant" end})) return `
)

var mention = regexp.MustCompile(`\brun\s*\.\s*parameters\s*[({]`)

// DeclarationAlone returns a script that makes only the call of run.parameters, for
// [Inspect], or nil. It serves a script that writes files or computes before that call.
func DeclarationAlone(source []byte) []byte {
	text := string(source)
	compiles := func(text string) bool {
		_, err := lua51.Compile("", text)
		return err == nil
	}
	for _, span := range mention.FindAllStringIndex(text, mostMentions) {
		if compiles(text[:span[0]] + "@" + text[span[0]:]) { // It lies in a comment or a string.
			continue
		}
		call := text[span[0]:min(span[0]+longestDeclaration, len(text))]
		for end, character := range call {
			if (character == '}' || character == ')') && compiles(call[:end+1]) {
				return []byte(withoutOtherNames + call[:end+1])
			}
		}
	}
	return nil
}
