package help

import (
	"reflect"
	"strings"
	"testing"
)

const library = "--- Folds paper. It has a second sentence.\n" + `local M = {}

--- A sheet.
---@class Sheet
---@field creases? integer how many

--- Not for users.
local function crease(sheet) end

--- Folds a sheet.
--- ` + "```lua" + `
--- if true then
---   print(1) --> 1
--- end
--- ` + "```" + `
---@param sheet Sheet the paper
---@param each? fun(a: integer, b: string): boolean called after a fold
---@param options? Sheet|{times?: integer, sides?: {left: boolean, right: boolean}}
---@return Sheet # folded
---@return boolean torn whether it tore
function M.fold(sheet, each, options)
  helper.field = function(x) end
end

M.bare = function(a, ...) end

return M
`

func TestParseLibrary(t *testing.T) {
	topics := ParseLibrary("origami", library)
	want := []*Topic{
		{Name: "origami", Kind: Module, Doc: "Folds paper. It has a second sentence.", Entries: []*Entry{{
			Name: "origami.fold", Doc: "Folds a sheet.", Example: "if true then\n  print(1) --> 1\nend", Line: 22,
			Params: []Field{
				{"sheet", "Sheet", "the paper", false},
				{"each", "fun(a: integer, b: string): boolean", "called after a fold", true},
			},
			Options: []Field{
				{"creases", "integer", "how many", true},
				{"times", "integer", "", true},
				{"sides", "{left: boolean, right: boolean}", "", true},
			},
			Returns: []Field{{Type: "Sheet", Doc: "folded"}, {Name: "torn", Type: "boolean", Doc: "whether it tore"}},
		}, {
			Name: "origami.bare", Params: []Field{{Name: "a", Type: "any"}, {Name: "...", Type: "any"}}, Line: 26,
		}}},
		{
			Name: "Sheet", Kind: Shape, Means: "table", Doc: "A sheet.",
			Fields: []Field{{"creases", "integer", "how many", true}},
		},
	}
	if got := (&Manual{topics}); !reflect.DeepEqual(topics, want) {
		t.Errorf("got\n%s\nwant\n%s", got.Definitions(), (&Manual{want}).Definitions())
	}
	if entry := EntryAt(library, 9); entry == nil || entry.Doc != "Not for users." {
		t.Errorf("line 9 has %+v", entry)
	}
}

func TestOptionsThroughAliases(t *testing.T) {
	const aliases = "---@alias Known {a?: integer}\n---@alias Cycle Cycle\n\n"
	for kind, want := range map[string]int{"Known|{b?: string}": 2, "Unknown|{b?: string}": 0, "Cycle": 0} {
		entry := EntryAt(aliases+"---@param options? "+kind+"\nfunction f(options)", 5)
		if len(entry.Options) != want || (len(entry.Params) == 1) != (want == 0) {
			t.Errorf("%s gave %+v", kind, entry)
		}
	}
}

func TestLookup(t *testing.T) {
	manual := &Manual{ParseLibrary("origami", library)}
	for word, want := range map[string]string{
		"origami":      "origami.fold(sheet, [each], [options])",
		"fold":         "Fields of Sheet:\n  creases: integer  how many\n",
		"FOLDS sheet":  "Functions that mention",
		"origami.flod": "did you mean 'origami.fold'?",
	} {
		page, err := manual.Lookup(word)
		if err != nil {
			page = err.Error()
		}
		if !strings.Contains(page, want) {
			t.Errorf("%q gave\n%s\nwithout %q", word, page, want)
		}
	}
}
