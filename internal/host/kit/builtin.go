package kit

import (
	"io/fs"
	"slices"
	"strings"
	"sync"

	lua "github.com/yuin/gopher-lua"

	"github.com/spindle-udg/spindle/internal/lua51"
	"github.com/spindle-udg/spindle/scripts"
	"github.com/spindle-udg/spindle/stdlib"
)

const libraryPrefix = "<stdlib>/"

// Builtins is a collection of embedded Lua files.
type Builtins struct {
	prefix string
	files  fs.FS
}

// The two collections.
var (
	Libraries = Builtins{libraryPrefix, stdlib.Files}
	Scripts   = Builtins{"<scripts>/", scripts.Files}
)

// Names returns the sorted names, such as "trim" or "paper/g2167".
func (b Builtins) Names() []string {
	var names []string
	_ = fs.WalkDir(b.files, ".", func(path string, _ fs.DirEntry, _ error) error { // embedded files cannot fail
		if name, isLua := strings.CutSuffix(path, ".lua"); isLua && !strings.Contains(name, "testdata/") {
			names = append(names, name)
		}
		return nil
	})
	slices.Sort(names)
	return names
}

// Source returns the text of the named file.
func (b Builtins) Source(name string) (string, bool) {
	source, err := fs.ReadFile(b.files, name+".lua")
	return string(source), err == nil && !strings.Contains(name, "testdata/")
}

// Path returns what LoadFile, dofile and error messages call the named file.
func (b Builtins) Path(name string) string { return b.prefix + name + ".lua" }

// builtinSource undoes Path.
func builtinSource(path string) (string, bool) {
	for _, b := range []Builtins{Libraries, Scripts} {
		if file, found := strings.CutPrefix(path, b.prefix); found {
			return b.Source(strings.TrimSuffix(file, ".lua"))
		}
	}
	return "", false
}

// compiledBuiltins spares each task the compilation of the libraries.
var compiledBuiltins sync.Map // path to *lua.FunctionProto

func compileBuiltin(path, source string) (*lua.FunctionProto, error) {
	known, ok := compiledBuiltins.Load(path)
	if !ok {
		proto, err := lua51.Compile(path, source)
		if err != nil {
			return nil, err
		}
		known, _ = compiledBuiltins.LoadOrStore(path, proto)
	}
	return known.(*lua.FunctionProto), nil
}
