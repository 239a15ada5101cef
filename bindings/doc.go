// Package bindings holds Spindle's Lua modules and embeds them in Go programs.
package bindings
