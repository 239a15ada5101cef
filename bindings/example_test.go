package bindings_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"strings"
	"time"

	lua "github.com/yuin/gopher-lua"

	"github.com/spindle-udg/spindle/bindings"
	"github.com/spindle-udg/spindle/runtime/graph"
)

// A graph that Lua builds comes out as a Go value.
func Example() {
	session, err := bindings.NewSession(bindings.Options{})
	if err != nil {
		log.Fatal(err)
	}
	defer session.Close()

	results, err := session.Run(context.Background(), "moser.lua", `
		local rhombus = graph.of{point(0, 0), point(1, 0)} + graph.of{point(0, 0), point(1/2, sqrt(3)/2)}
		return rhombus:union(rhombus:rotate(geom.theta(3)))`)
	if err != nil {
		log.Fatal(err)
	}
	moser, _ := bindings.As[*graph.Graph](results[0])
	fmt.Println(moser.Order(), "vertices,", moser.EdgeCount(), "edges")
	// Output: 7 vertices, 11 edges
}

// A graph that Go builds goes in, and what the script prints is captured.
func ExampleSession_Set() {
	var output strings.Builder
	session, err := bindings.NewSession(bindings.Options{Stdout: &output})
	if err != nil {
		log.Fatal(err)
	}
	defer session.Close()

	pentagon, err := graph.FromEdges(5, [][2]int32{{0, 1}, {1, 2}, {2, 3}, {3, 4}, {0, 4}})
	if err != nil {
		log.Fatal(err)
	}
	if err := session.Set("G", pentagon); err != nil {
		log.Fatal(err)
	}
	if _, err := session.Run(context.Background(), "color.lua", `print((coloring.chromatic_number(G)))`); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%q\n", output.String())
	// Output: "3\n"
}

// A context stops a script, and the session goes on.
func ExampleSession_Run() {
	session, err := bindings.NewSession(bindings.Options{})
	if err != nil {
		log.Fatal(err)
	}
	defer session.Close()

	ctx, cancel := context.WithTimeout(context.Background(), 10*time.Millisecond)
	defer cancel()
	_, err = session.Run(ctx, "forever.lua", `while true do end`)
	fmt.Println(errors.Is(err, context.DeadlineExceeded))
	fmt.Println(session.Run(context.Background(), "next.lua", `return 6 * 7`))
	// Output:
	// true
	// [42] <nil>
}

// A module of your own takes and returns graphs.
func ExampleOptions_modules() {
	withoutFirst := func(L *lua.LState) int {
		g, ok := bindings.As[*graph.Graph](L.Get(1))
		if !ok {
			L.ArgError(1, "expected a graph")
		}
		var rest []int32
		for v := 1; v < g.Order(); v++ {
			rest = append(rest, int32(v))
		}
		smaller, err := bindings.ToLua(L, g.Induced(rest))
		if err != nil {
			L.RaiseError("%v", err)
		}
		L.Push(smaller)
		return 1
	}
	open := func(L *lua.LState) int {
		L.Push(L.SetFuncs(L.NewTable(), map[string]lua.LGFunction{"without_first": withoutFirst}))
		return 1
	}
	session, err := bindings.NewSession(bindings.Options{Modules: map[string]lua.LGFunction{"mine": open}})
	if err != nil {
		log.Fatal(err)
	}
	defer session.Close()

	fmt.Println(session.Run(context.Background(), "mine.lua", `return #mine.without_first(shapes.hexagon(1))`))
	// Output: [6] <nil>
}

// Spindle's modules join a state that the program has already.
func ExampleAttach() {
	L := lua.NewState()
	defer L.Close()
	L.SetGlobal("radius", lua.LNumber(1))

	session, err := bindings.Attach(L, bindings.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(session.Run(context.Background(), "own.lua", `return shapes.hexagon(radius):edge_count()`))
	// Output: [12] <nil>
}

// Somebody else's script gets no files and no programs.
func ExampleSandbox() {
	session, err := bindings.NewSession(bindings.Options{Sandbox: &bindings.Sandbox{}})
	if err != nil {
		log.Fatal(err)
	}
	defer session.Close()

	if _, err := session.Run(context.Background(), "theirs.lua", `
		print(io.open("notes.txt"))
		print(pcall(os.execute, "ls"))`); err != nil {
		log.Fatal(err)
	}
	// Output:
	// nil	cannot read notes.txt: it is outside the folders that the sandbox allows
	// false	theirs.lua:3: os.execute is not allowed in the sandbox
}
