// Package stdlib holds the Lua libraries that are built into Spindle.
package stdlib

import "embed"

// Files holds NAME.lua for each library.
//
//go:embed *.lua
var Files embed.FS
