// Package help is the manual of Spindle's Lua modules. It is gathered from the
// declarations in package kit and the comments in stdlib/, and is shown as
// text, as Markdown, and as definitions for the Lua language server.
package help

import (
	"cmp"
	"maps"
	"slices"
	"strings"
	"sync"

	"github.com/spindle-udg/spindle/internal/host/kit"
)

// Manual is every topic, in reading order.
type Manual struct{ Topics []*Topic }

// Kind says what a topic describes.
type Kind int

// The kinds of topic, in reading order.
const (
	Module Kind = iota
	Globals
	Userdata
	Shape // a name for plain Lua values
)

// Topic is a module or a type, with its functions.
type Topic struct {
	Name, Doc string
	Kind      Kind
	Means     string  // the type that a Shape stands for
	Fields    []Field // of a Shape
	Entries   []*Entry
}

// Entry is a function, a method or an operator.
type Entry struct {
	Name, Doc, Example       string
	Params, Options, Returns []Field
	Operator                 string // the metamethod, if it is one
	Shortcut                 string // the global that also holds it
	Line                     int    // of its definition in a Lua file
}

// Field is a parameter, an option, a result or a field of a table.
type Field struct {
	Name, Type, Doc string
	Optional        bool
}

// readingOrder puts the topics that a newcomer needs first. Others follow by name.
var readingOrder = []string{
	"exact", "geom", "graph", "shapes", "coloring", "sat", "proof", "trim", "search", "plot", "run",
}

// Load returns the manual, which must not be changed.
var Load = sync.OnceValue(func() *Manual {
	topics := registeredTopics()
	for _, name := range kit.Libraries.Names() {
		source, _ := kit.Libraries.Source(name)
		topics = append(topics, ParseLibrary(name, source, topics...)...)
	}
	rank := func(t *Topic) uint { return uint(slices.Index(readingOrder, t.Name)) } // absent: last
	slices.SortFunc(topics, func(a, b *Topic) int {
		return cmp.Or(cmp.Compare(a.Kind, b.Kind), cmp.Compare(rank(a), rank(b)), cmp.Compare(a.Name, b.Name))
	})
	return &Manual{topics}
})

func registeredTopics() []*Topic {
	catalog := kit.Registered()
	topics := map[string]*Topic{"": {Name: "globals", Kind: Globals, Doc: "Functions outside any module."}}
	for name, doc := range catalog.Modules {
		topics[name] = &Topic{Name: name, Kind: Module, Doc: doc}
	}
	for name, doc := range catalog.Types {
		topics[name] = &Topic{Name: name, Kind: Userdata, Doc: doc}
	}
	for name, shape := range catalog.Shapes {
		topics[name] = &Topic{
			Name: name, Kind: Shape, Doc: shape.Doc, Means: shape.Type.String(), Fields: fields(shape.Fields),
		}
	}
	for _, f := range catalog.Functions {
		entry := &Entry{
			Name: f.Name, Doc: strings.TrimSpace(f.Doc), Example: dedent(f.Example),
			Params: fields(f.Positional), Options: fields(f.Named),
		}
		if f.Returns != "" {
			for _, result := range kit.SplitOutside(f.Returns, ',') {
				entry.Returns = append(entry.Returns, Field{Type: strings.ReplaceAll(result, "'", `"`)})
			}
		}
		if f.IsOperator() {
			entry.Operator = f.Member
		}
		for global, target := range catalog.Shortcuts {
			if target == f.Name {
				entry.Shortcut = global
			}
		}
		if topics[f.Owner] == nil {
			topics[f.Owner] = &Topic{Name: f.Owner, Kind: Userdata}
		}
		topics[f.Owner].Entries = append(topics[f.Owner].Entries, entry)
	}
	return slices.Collect(maps.Values(topics))
}

func fields(params []kit.Param) []Field {
	var result []Field
	for _, p := range params {
		notes := []string{p.Doc, p.Type.Range()}
		if p.Default != "" {
			notes = append(notes, "default "+strings.ReplaceAll(p.Default, "'", `"`))
		} else if p.Type.Name == "seed" && !strings.Contains(p.Doc, "default") {
			notes = append(notes, "by default drawn from the session's seed")
		}
		notes = slices.DeleteFunc(notes, func(note string) bool { return note == "" })
		result = append(result, Field{p.Name, p.Type.String(), strings.Join(notes, "; "), p.Optional})
	}
	return result
}

// dedent removes blank lines around text and the tabs that Go source puts before it.
func dedent(text string) string {
	lines := strings.Split(strings.TrimSpace(text), "\n")
	for i, line := range lines {
		lines[i] = strings.TrimLeft(line, "\t")
	}
	return strings.Join(lines, "\n")
}

// Entries returns every function.
func (m *Manual) Entries() []*Entry {
	var entries []*Entry
	for _, topic := range m.Topics {
		entries = append(entries, topic.Entries...)
	}
	return entries
}

// Names returns every name that Lookup finds exactly.
func (m *Manual) Names() []string {
	var names []string
	for _, topic := range m.Topics {
		names = append(names, topic.Name)
	}
	for _, entry := range m.Entries() {
		names = append(names, entry.Name)
	}
	return names
}

// Member returns the name without its module or type.
func (e *Entry) Member() string { return e.Name[strings.LastIndexAny(e.Name, ".:")+1:] }

// Call returns the form of a call: "graph.read(path, [options])" or "Graph + Graph".
func (e *Entry) Call() string {
	if e.Operator != "" {
		owner, _, _ := strings.Cut(e.Name, ":")
		operands := []string{owner, owner}
		for i, p := range e.Params[:min(2, len(e.Params))] {
			operands[i] = p.Type
		}
		return strings.NewReplacer("a", operands[0], "b", operands[1]).Replace(kit.Operators[e.Operator])
	}
	var names []string
	for _, p := range e.Params {
		if p.Optional && p.Name != "..." {
			p.Name = "[" + p.Name + "]"
		}
		names = append(names, p.Name)
	}
	if len(e.Options) > 0 {
		names = append(names, "[options]")
	}
	return e.Name + "(" + strings.Join(names, ", ") + ")"
}

// Signature returns Call with the types of the results.
func (e *Entry) Signature() string {
	if len(e.Returns) == 0 {
		return e.Call()
	}
	var types []string
	for _, result := range e.Returns {
		types = append(types, result.Type)
	}
	return e.Call() + " -> " + strings.Join(types, ", ")
}

func (e *Entry) explainsResults() bool {
	return slices.ContainsFunc(e.Returns, func(f Field) bool { return f.Name+f.Doc != "" })
}

// Summary returns the first sentence of a meaning, on one line.
func Summary(doc string) string {
	paragraph, _, _ := strings.Cut(doc, "\n\n")
	words := strings.Fields(paragraph)
	for i, word := range words {
		if strings.HasSuffix(word, ".") && !strings.HasSuffix(word, "..") &&
			len(word) > 1 && word != "e.g." && word != "i.e." {
			return strings.Join(words[:i+1], " ")
		}
	}
	return strings.Join(words, " ")
}
