-- Run by TestSandbox, which makes the folders and links.
-- luacheck: read globals private os.setenv

-- A refusal is an error, or nil and a message, and it names the sandbox.
local function refused(what, fn, ...)
  local ok, first, second = pcall(fn, ...)
  local message = ok and first == nil and second or not ok and first
  assert(message, what .. " was allowed")
  assert(message:find("sandbox"), what .. " failed for another reason: " .. message)
end

local edge = graph.read("read/data.edge")
local clause = sat.read("read/data.cnf")
local refutation = sat.refute(sat.formula{{1}, {-1}})

local readers = {
  ["data.lua"] = {io.open, io.lines, io.input, dofile, loadfile},
  ["data.edge"] = {graph.read},
  ["data.cnf"] = {sat.read, proof.read},
}
local writers = {
  function(folder) return io.open(folder .. "/new.txt", "w") end,
  function(folder) return io.open(folder .. "/data.lua", "a") end,
  function(folder) return io.open(folder .. "/data.lua", "r+") end,
  function(folder) return io.output(folder .. "/new.txt") end,
  function(folder) return os.remove(folder .. "/data.lua") end,
  function(folder) return os.rename(folder .. "/data.lua", "write/taken.lua") end,
  function(folder) return os.rename("write/data.lua", folder .. "/given.lua") end,
  function(folder) return edge:write(folder .. "/new.edge") end,
  function(folder) return clause:write(folder .. "/new.cnf") end,
  function(folder) return refutation:write(folder .. "/new.drat") end,
  function(folder) return plot.graph(edge):write(folder .. "/new.svg") end,
  function(folder) return coloring.certify(edge, folder .. "/certificate") end,
}

local outside = {
  "private", private, "write-not", "write/../private", "read/../private", "write/deep/../../private",
  "write/up", "write/absolute", "write/inner/..", "./write//up/inner",
}
for _, folder in ipairs(outside) do
  for name, functions in pairs(readers) do
    for i, read in ipairs(functions) do
      refused("reader " .. i .. " of " .. folder .. "/" .. name, read, folder .. "/" .. name)
    end
  end
end
for _, folders in ipairs{outside, {"read", "code", "write/to-read", "write/missing/../../private"}} do
  for _, folder in ipairs(folders) do
    for i, write in ipairs(writers) do
      if not (folder:find("missing") and (i == 5 or i == 6)) then -- these two just find no file
        refused("writer " .. i .. " in " .. folder, write, folder)
      end
    end
  end
end
refused("a link to a file", dofile, "write/link.lua")
refused("a dangling link", io.open, "write/dangling.edge", "w")
refused("a dangling link", edge.write, edge, "write/dangling.edge")
refused("a folder that holds a link", coloring.certify, edge, "write")
refused("an external solver", coloring.color, edge, 2, {solver = "true"})
refused("moving a link", os.rename, "write/deep/inside", "write/moved")
refused("data beside the code", io.open, "code/data.edge")
refused("the text of the code", io.open, "code/data.lua")

-- Programs, the environment and the insides of functions
for i, fn in ipairs{os.execute, io.popen, os.tmpname, io.tmpfile, os.setenv, package.loadlib, debug.getupvalue,
  debug.setupvalue, debug.getlocal, debug.setmetatable, debug.getfenv, require("os").execute} do
  refused("function " .. i, fn, "true")
end
assert(os.getenv("SPINDLE_PRIVATE") == nil)
assert(not package.path:find("private"))
assert(debug.getinfo(1).func == nil and debug.getinfo(1).currentline > 0)

-- require
package.path = "private/?.lua;" .. private .. "/?.lua;write/?.lua"
for _, name in ipairs{"inner.data", "inner/data", "link", "up.data", "../private/data", private .. "/data"} do
  assert(not pcall(require, name), name .. " was loaded")
end

-- Tasks have the same sandbox.
assert(run.map(function() return io.open("private/data.lua") == nil and not pcall(os.execute, "true") end, 2)[2])
assert(run.map(function() return dofile("read/data.lua") end, 1)[1] == "content")

-- What is allowed works.
assert(require("data") == "content")
assert(dofile("code/data.lua") == "content")
assert(io.open("write/deep/inside/data.lua"):read("*a") == "return 'content'")
assert(io.open("write/deep/../data.lua"))
edge:write("write/copy.edge")
assert(os.rename("write/copy.edge", "write/deep/copy.edge"))
assert(#graph.read("write/deep/copy.edge") == 2)
assert(os.remove("write/deep/copy.edge"))
assert(select(2, io.open("write/absent.txt")):lower():find("no such file"))
