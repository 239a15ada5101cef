// Package bindings holds Spindle's Lua modules, and embeds them in Go programs.
//
// [NewSession] makes a Lua state with every module, and [Attach] adds them to a
// state of your own. [Session.Run] runs code under a context. Graphs and other
// values go in through [Session.Set] or [ToLua], and come out through [As].
// [Options] captures output and progress, adds your own modules, and sets a
// [Sandbox]. Sessions share nothing, so any number may run side by side.
//
// docs/embedding.md is the guide, and docs/reference.md describes the modules.
package bindings
