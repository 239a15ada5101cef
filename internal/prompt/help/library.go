package help

import (
	"cmp"
	"slices"
	"strings"

	"github.com/spindle-udg/spindle/internal/host/kit"
)

// ParseLibrary reads the LuaLS comments of a Lua file. It returns the module,
// with the functions that are not local, and then the types that it declares.
// Its options may also have the types among known.
func ParseLibrary(name, source string, known ...*Topic) []*Topic {
	module := &Topic{Name: name, Kind: Module, Doc: Header(source)}
	entries, shapes := parseComments(source, known)
	for _, entry := range entries {
		if _, member, found := strings.Cut(entry.Name, "."); found && !strings.ContainsAny(member, ".:") &&
			strings.HasPrefix(entry.Name, returnedName(source)+".") {
			entry.Name = name + "." + member
			module.Entries = append(module.Entries, entry)
		}
	}
	return append([]*Topic{module}, shapes...)
}

// EntryAt returns the function that starts at a line of a Lua file, or nil.
func EntryAt(source string, line int) *Entry {
	entries, _ := parseComments(source, nil)
	if i := slices.IndexFunc(entries, func(e *Entry) bool { return e.Line == line }); i >= 0 {
		return entries[i]
	}
	return nil
}

// Header returns the comment that opens a Lua file.
func Header(source string) string {
	var text string
	for line := range strings.Lines(source) {
		if !strings.HasPrefix(line, "--") || strings.HasPrefix(line, "---@") {
			break
		}
		if !strings.Contains(line, "luacheck:") {
			text += strings.TrimPrefix(strings.TrimLeft(line, "-"), " ")
		}
	}
	return strings.TrimSpace(text)
}

func returnedName(source string) string {
	words := strings.Fields(source[strings.LastIndex(source, "\nreturn ")+1:])
	if len(words) < 2 {
		return ""
	}
	return words[1]
}

// block is a run of "---" lines.
type block struct {
	entry     Entry
	shapes    []*Topic
	inExample bool
}

func parseComments(source string, known []*Topic) (entries []*Entry, shapes []*Topic) {
	var comments block
	for i, line := range strings.Split(source+"\n", "\n") {
		line = strings.TrimSpace(line)
		if text, isComment := strings.CutPrefix(line, "---"); isComment {
			comments.add(text)
			continue
		}
		if name, params, ok := definition(line); ok {
			entries = append(entries, comments.finish(name, params, i+1))
		}
		shapes, comments = append(shapes, comments.shapes...), block{}
	}
	for _, entry := range entries {
		entry.takeOptions(slices.Concat(shapes, known))
	}
	return entries, shapes
}

// definition recognizes "function f(a)" and "f = function(a)", local or not.
func definition(line string) (name string, params []string, ok bool) {
	head, rest, found := strings.Cut(strings.TrimPrefix(line, "local "), "(")
	list, _, _ := strings.Cut(rest, ")")
	params = strings.Fields(strings.ReplaceAll(list, ",", " "))
	switch words := strings.Fields(head); {
	case found && len(words) == 2 && words[0] == "function":
		return words[1], params, true
	case found && len(words) >= 3 && words[1] == "=" && strings.Contains(words[0], ".") ||
		len(words) == 3 && words[2] == "function":
		return words[0], params, true
	}
	return "", nil, false
}

func (b *block) add(text string) {
	tag, rest, _ := strings.Cut(strings.TrimSpace(text), " ")
	switch {
	case strings.HasPrefix(tag, "```"):
		b.inExample = !b.inExample
	case b.inExample:
		b.entry.Example += strings.TrimPrefix(text, " ") + "\n"
	case tag == "@param":
		b.entry.Params = append(b.entry.Params, namedField(rest))
	case tag == "@return":
		b.entry.Returns = append(b.entry.Returns, resultField(rest))
	case tag == "@class", tag == "@alias":
		name, means, _ := strings.Cut(rest, " ")
		shape := &Topic{
			Name: strings.TrimSuffix(name, ":"), Kind: Shape, Means: "table", Doc: strings.TrimSpace(b.entry.Doc),
		}
		if tag == "@alias" {
			var doc string
			shape.Means, doc = cutType(means)
			shape.Doc = cmp.Or(shape.Doc, doc)
		}
		b.shapes, b.entry.Doc = append(b.shapes, shape), ""
	case tag == "@field" && len(b.shapes) > 0:
		shape := b.shapes[len(b.shapes)-1]
		shape.Fields = append(shape.Fields, namedField(rest))
	case !strings.HasPrefix(tag, "@"):
		b.entry.Doc += strings.TrimPrefix(text, " ") + "\n"
	}
}

func (b *block) finish(name string, params []string, line int) *Entry {
	entry := b.entry
	entry.Name, entry.Line = name, line
	entry.Doc, entry.Example = strings.TrimSpace(entry.Doc), strings.TrimSpace(entry.Example)
	if entry.Params == nil {
		for _, param := range params {
			entry.Params = append(entry.Params, Field{Name: param, Type: "any"})
		}
	}
	return &entry
}

// takeOptions spells out a last parameter "options" whose type is made of classes and table literals.
func (e *Entry) takeOptions(shapes []*Topic) {
	last := len(e.Params) - 1
	if last < 0 || e.Params[last].Name != "options" || !e.Params[last].Optional {
		return
	}
	options := e.Params[last]
	if e.Options = fieldsOf(options.Type, shapes); e.Options == nil {
		return
	}
	if e.Params = e.Params[:last]; options.Doc != "" {
		e.Doc += "\n\nOptions: " + strings.TrimSuffix(options.Doc, ".") + "."
	}
}

// fieldsOf returns the fields of a type, or nil if those of any part of it are unknown.
func fieldsOf(kind string, shapes []*Topic) []Field {
	var all []Field
	for _, part := range kit.SplitOutside(kind, '|') {
		var fields []Field
		if inner, isLiteral := strings.CutPrefix(part, "{"); isLiteral {
			for _, field := range kit.SplitOutside(strings.TrimSuffix(inner, "}"), ',') {
				fields = append(fields, namedField(strings.Replace(field, ":", " ", 1)))
			}
		} else if i := slices.IndexFunc(shapes, func(t *Topic) bool { return t.Name == part }); i >= 0 {
			others := slices.Delete(slices.Clone(shapes), i, i+1) // so that a cycle of aliases ends
			fields = slices.Concat(shapes[i].Fields, fieldsOf(shapes[i].Means, others))
		}
		if len(fields) == 0 {
			return nil
		}
		all = append(all, fields...)
	}
	return all
}

// namedField reads "name? type meaning".
func namedField(text string) Field {
	name, rest, _ := strings.Cut(strings.TrimSpace(text), " ")
	name, optional := strings.CutSuffix(name, "?")
	kind, doc := cutType(rest)
	kind, nilable := strings.CutSuffix(kind, "?")
	return Field{name, kind, doc, optional || nilable}
}

// resultField reads "type name meaning" or "type # meaning".
func resultField(text string) Field {
	kind, rest := cutType(text)
	if strings.HasSuffix(text, "# "+rest) {
		return Field{Type: kind, Doc: rest}
	}
	name, doc, _ := strings.Cut(rest, " ")
	return Field{Name: name, Type: kind, Doc: strings.TrimLeft(doc, "# ")}
}

// cutType splits off a type, which ends at the first space outside brackets
// that does not follow the colon of a function's result.
func cutType(text string) (kind, doc string) {
	words := kit.SplitOutside(strings.TrimSpace(text), ' ')
	end := 1
	for end < len(words) && (strings.HasSuffix(words[end-1], ":") ||
		strings.HasSuffix(words[end-1], "|") || words[end] == "|") {
		end++
	}
	return strings.Join(words[:end], " "), strings.TrimLeft(strings.Join(words[end:], " "), "# ")
}
