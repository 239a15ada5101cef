//go:build unix

package main

import (
	"bytes"
	"embed"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

//go:embed lua/*.lua
var luaPrograms embed.FS

// lua runs plain Lua programs here and in lua5.1. Both must print the same.
func (b *bench) lua() error {
	folder := b.temporary("programs")
	if err := os.CopyFS(folder, luaPrograms); err != nil {
		return err
	}
	names, err := fs.Glob(luaPrograms, "lua/*.lua")
	if err != nil {
		return err
	}
	results := newTable("Lua", []string{b.spindle}, [][]string{{"lua5.1"}})
	for _, name := range names {
		path := filepath.Join(folder, name)
		if err := samePrinted([]string{b.spindle, path}, []string{"lua5.1", path}); err != nil {
			return err
		}
		title := strings.TrimSuffix(filepath.Base(name), ".lua")
		if err := results.row(title, slices.Repeat([][]string{{path}}, b.seeds), 0); err != nil {
			return err
		}
	}
	return results.finish()
}

func samePrinted(ours, theirs []string) error {
	got, _, err := new(usage).execute(ours, 0)
	if err != nil {
		return err
	}
	want, _, err := new(usage).execute(theirs, 0)
	if err == nil && !bytes.Equal(got, want) {
		err = fmt.Errorf("%q printed %q, and %q printed %q", ours, got, theirs, want)
	}
	return err
}
