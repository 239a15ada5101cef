-- Every way to load a file takes the same encodings.
local t = require "testing"

local source = "#!/usr/bin/env spindle\r\nreturn [[a\r\nb]], debug.getinfo(1).currentline"
local encodings = {plain = source, marked = "\239\187\191" .. source, wide = "\255\254" .. source:gsub(".", "%0\0")}
for name, bytes in pairs(encodings) do
  t.write(name .. ".lua", bytes)
  t.equal({dofile(name .. ".lua")}, {"a\nb", 3}, name)
  t.equal(require(name), "a\nb", name)
end

t.write("broken.lua", "\nx = = 1")
t.fails("broken.lua:2:", require, "broken")
t.fails("no file 'absent.lua'", require, "absent")
t.fails("it is a folder", dofile, ".")
