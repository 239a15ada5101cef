package kit_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"slices"
	"strconv"
	"testing"

	lua "github.com/yuin/gopher-lua"

	"github.com/spindle-udg/spindle/internal/host/files"
	"github.com/spindle-udg/spindle/internal/host/kit"
	"github.com/spindle-udg/spindle/internal/testkit/luatest"
)

type coin int

func init() {
	kit.RegisterType(kit.Type[coin]{
		Name:   "Coin",
		String: func(c coin) string { return fmt.Sprint(int(c), " cents") },
		Convert: func(_ *kit.Call, value lua.LValue) (coin, bool, error) {
			cents, ok := value.(lua.LNumber)
			if cents < 0 {
				return 0, false, errors.New("a coin is not negative")
			}
			return coin(cents), ok, nil
		},
		Encode: func(c coin) ([]byte, error) { return []byte(strconv.Itoa(int(c))), nil },
		Decode: func(_ context.Context, data []byte) (coin, error) {
			cents, err := strconv.Atoi(string(data))
			return coin(cents), err
		},
	})
	kit.Alias("Purse", "Coin|Purse[]", "")
	kit.Record("Bill", "", "amount: Coin", "note?: string")
	kit.Shortcut("mint", "bank.mint")
	returning := func(result func(c *kit.Call) any) func(*kit.Call) (any, error) {
		return func(c *kit.Call) (any, error) { return result(c), nil }
	}
	kit.Register(kit.Func{
		Name: "bank.mint", Params: []string{"value: Coin", "count: integer(1..9) = 1"},
		Options: []string{"metal: 'gold'|'silver' = 'gold'", "seed: seed", "marks: integer[][]"},
		Run: returning(func(c *kit.Call) any {
			return kit.Results{kit.Get[coin](c, "value"), c.Int("count"), c.String("metal"), c.Seed()}
		}),
	}, kit.Func{
		Name: "bank.sum", Params: []string{"...: Coin"},
		Run: returning(func(c *kit.Call) any {
			return kit.Table{"coins": kit.Each(c.Rest(), kit.As[coin]), "places": kit.Indices([]int32{0, 1})}
		}),
	}, kit.Func{
		Name: "bank.pay", Params: []string{"purse: Purse", "bill?: Bill"},
		Run: returning(func(*kit.Call) any { return nil }),
	}, kit.Func{
		Name: "bank.fail", Run: returning(func(c *kit.Call) any { return c.Rest()[7] }),
	}, kit.Func{
		Name: "Coin:change", Params: []string{"rule: function"},
		Run: returning(func(c *kit.Call) any { return kit.As[coin](c.Invoke(c.Arg("rule"), kit.Self[coin](c))) }),
	}, kit.Func{
		Name: "Coin:__add", Params: []string{"a: Coin", "b: Coin"},
		Run: returning(func(c *kit.Call) any { return kit.Get[coin](c, "a") + kit.Get[coin](c, "b") }),
	})
}

func TestLua(t *testing.T) { luatest.Run(t, "testdata/*.lua") }

func TestCodec(t *testing.T) {
	name, data, err := kit.Encode(coin(5))
	if back, _ := kit.Decode(t.Context(), name, data); err != nil || back != coin(5) {
		t.Errorf("came back as %v, %v", back, err)
	}
	if _, _, err := kit.Encode(os.Stdin); err == nil {
		t.Error("a file was encoded")
	}
	if _, err := kit.Decode(t.Context(), "Banknote", data); err == nil {
		t.Error("an unknown type was decoded")
	}
}

func TestChildInheritsSettingsButNoState(t *testing.T) {
	t.Chdir(t.TempDir())
	var touched []string
	note := func(verb string) func(string) {
		return func(path string) { touched = append(touched, verb+" "+path) }
	}
	parent, err := kit.NewSession(kit.Config{
		Stdout: io.Discard, Folder: ".", Files: files.Access{OnRead: note("read"), OnWrite: note("write")},
		InterceptSource: func(path string, _ func(string) ([]byte, error)) ([]byte, error) {
			if path != "recorded.lua" {
				return nil, fs.ErrNotExist
			}
			return []byte("return 7"), nil
		},
	})
	if err != nil {
		t.Fatal(err)
	}
	defer parent.Close()
	*kit.State[int](parent) = 1
	parent.L.SetGlobal("secret", lua.LTrue)
	child, err := parent.Child(nil)
	if err != nil {
		t.Fatal(err)
	}
	defer child.Close()
	_, err = child.Run(t.Context(), "child", `assert(not secret and require "recorded" == 7)
		io.open("f", "w"):close(); io.open("f"):close()`)
	if err != nil || *kit.State[int](child) != 0 || !slices.Equal(touched, []string{"write f", "read f"}) {
		t.Errorf("error %v, state %d, files %q", err, *kit.State[int](child), touched)
	}
}
