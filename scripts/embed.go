// Package scripts holds the Lua programs that are built into Spindle.
package scripts

import "embed"

// Files holds NAME.lua for each script. A name may have a folder, as paper/g2167 does.
//
//go:embed *
var Files embed.FS
