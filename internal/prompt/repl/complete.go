package repl

import (
	"context"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	lua "github.com/yuin/gopher-lua"

	"github.com/spindle-udg/spindle/internal/host/kit"
	"github.com/spindle-udg/spindle/internal/lua51"
	"github.com/spindle-udg/spindle/internal/lua51/tables"
	"github.com/spindle-udg/spindle/internal/prompt/help"
)

var (
	// lastName splits the end of a line into a path such as a.b[1], a dot or colon, and the start of a name.
	lastName   = regexp.MustCompile(`(?:([A-Za-z_]\w*(?:\.\w+|\[\d+\])*|["']?[)\]])([.:]))?(\w*)$`)
	openString = regexp.MustCompile(`^((?:[^"']|"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*')*)(?:"([^"]*)|'([^']*))$`)
	asksModule = regexp.MustCompile(`\brequire\s*\(?\s*$`)
	fieldPath  = regexp.MustCompile(`^[A-Za-z_]\w*(\.\w+)*$`)
	helpTopic  = regexp.MustCompile(`(?:^\s*(?::?help\s+|\?\s*)|\bhelp\s*\(?\s*["'])([\w.:]*)$`)
)

// completions returns the word that ends a line, and the sorted words that begin with it.
func (p *prompt) completions(ctx context.Context, line string) (typed string, words []string) {
	typed, words = p.candidates(ctx, line)
	words = slices.DeleteFunc(words, func(word string) bool {
		isHidden := typed == "" && (strings.HasPrefix(word, "__") || strings.HasPrefix(word, "."))
		return isHidden || !strings.HasPrefix(word, typed)
	})
	slices.Sort(words)
	return typed, slices.Compact(words)
}

func (p *prompt) candidates(ctx context.Context, line string) (typed string, words []string) {
	if match := helpTopic.FindStringSubmatch(line); match != nil {
		return p.helpWords(ctx, match[1])
	}
	if typed, words := p.optionWords(ctx, strings.Join(append(slices.Clip(p.unfinished), line), "\n")); len(words) > 0 {
		return typed, words
	}
	if command, argument, spaced := strings.Cut(line, " "); isCommand(command) && !spaced {
		return command, slices.Clone(commandNames)
	} else if strings.HasPrefix(command, ":save") {
		return fileNames(expandHome(argument))
	}
	if match := openString.FindStringSubmatch(line); match != nil {
		content := match[2] + match[3]
		if !asksModule.MatchString(match[1]) {
			return fileNames(content)
		}
		line = content
	}
	return p.nameWords(ctx, line)
}

// helpWords offers the topics and functions of the manual, and the names in use.
func (p *prompt) helpWords(ctx context.Context, subject string) (typed string, words []string) {
	typed, words = p.nameWords(ctx, subject)
	words = slices.DeleteFunc(words, func(word string) bool { return slices.Contains(help.Keywords, word) })
	owner := strings.TrimSuffix(subject, typed)
	for _, name := range help.Load().Names() {
		member := name[strings.LastIndexAny(name, ".:")+1:]
		if owner == "" || name == owner+member {
			words = append(words, member)
		}
	}
	return typed, words
}

// nameWords offers the variables, fields or methods that could end a line.
func (p *prompt) nameWords(ctx context.Context, line string) (typed string, words []string) {
	match := lastName.FindStringSubmatch(line)
	owner, separator, typed := match[1], match[2], match[3]
	switch {
	case owner == "":
		return typed, slices.Concat(p.session.Globals(), slices.Collect(maps.Keys(p.locals)), help.Keywords)
	case strings.ContainsAny(owner, `"'`):
		return typed, append(allMethods(), p.members(lua.LString(""), true)...) // f("x") or ("x")
	case !word.MatchString(owner) && separator == ":":
		return typed, allMethods()
	}
	return typed, p.members(p.resolve(ctx, owner), separator == ":")
}

// resolve follows a path through tables. It runs no code but the loading of a built-in library.
func (p *prompt) resolve(ctx context.Context, path string) lua.LValue {
	steps := word.FindAllString(path, -1)
	if len(steps) == 0 {
		return lua.LNil
	}
	value := p.variable(steps[0])
	if value == lua.LNil && slices.Contains(kit.Libraries.Names(), steps[0]) {
		ctx, cancel := context.WithTimeout(ctx, time.Second) // it may be the user's copy
		defer cancel()
		if loaded, err := p.session.Run(ctx, chunkName, "return "+steps[0]); err == nil {
			value = loaded[0]
		}
	}
	for _, step := range steps[1:] {
		table, isTable := value.(*lua.LTable)
		if index, err := strconv.Atoi(step); err == nil && isTable {
			value = tables.GetInt(table, index)
		} else {
			value = lua51.Member(p.session.L, value, step)
		}
	}
	return value
}

func (p *prompt) members(value lua.LValue, methodsOnly bool) []string {
	L := p.session.L
	names := slices.DeleteFunc(lua51.MemberNames(L, value), func(name string) bool {
		return !identifier.MatchString(name) || methodsOnly && lua51.Member(L, value, name).Type() != lua.LTFunction
	})
	if value.Type() == lua.LTUserData {
		names = append(names, p.session.Members(value)...)
	}
	return names
}

// allMethods serves after a call, whose type is not known without making it.
func allMethods() []string {
	var names []string
	for _, function := range kit.Registered().Functions {
		if function.IsMethod && !function.IsOperator() {
			names = append(names, function.Member)
		}
	}
	return names
}

func fileNames(path string) (typed string, names []string) {
	folder, typed := filepath.Split(path)
	entries, _ := os.ReadDir(folder + ".") // an unreadable folder offers nothing
	for _, entry := range entries {
		name := entry.Name()
		if !strings.HasPrefix(name, typed) {
			continue
		}
		if info, err := os.Stat(folder + name); err == nil && info.IsDir() {
			name += "/"
		}
		names = append(names, name)
	}
	return typed, names
}
