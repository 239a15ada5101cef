local t = require "testing"

t.equal(t.read(run.csv("deep/t.csv", {"a", "b"}, {{'say "x", y', 1 / 4}, {b = sqrt(2)}})),
  'a,b\n"say ""x"", y",0.25\n,sqrt(2)\n')
t.fails("has 2 cells, but the header has 1", run.csv, "t.csv", {"a"}, {{1, 2}})
t.equal(run.map(function(name) return run.path(name) end, {"x"}), {run.path "x"})
t.fails("does not lie within", run.path, "../x")
t.fails("belongs to the record", run.path, "a/../Run.json")

t.write("s.lua", [[
return run.parameters{
  {"n", 1, "", type = "integer"}, {"x", 0.5}, {"fast", false}, {"file"}, {"way", "up", "", choices = {"up", "down"}},
}]])
t.equal(run.script "s.lua", {n = 1, x = 0.5, fast = false, way = "up"})
t.equal(run.script("s.lua", {n = 2 ^ 50, x = "1/3", fast = "yes", file = "a=b", way = "down"}),
  {n = 2 ^ 50, x = 1 / 3, fast = true, file = "a=b", way = "down"})
t.fails("expected an integer, got '1.5'", run.script, "s.lua", {n = 1.5})
t.fails("expected a number, got '1/0'", run.script, "s.lua", {x = "1/0"})
t.fails("did you mean 'down'?", run.script, "s.lua", {way = "dwon"})
t.fails("unknown parameter 'fats'; did you mean 'fast'?", run.script, "s.lua", {fats = true})
t.fails("the script takes none", run.script, t.write("none.lua", ""), {n = 1})
t.fails("graph=... is required", run.parameters, {{"graph", nil, "a file", required = true}})
t.fails("declared twice", run.parameters, {{"a"}, {"a"}})
t.fails("unknown option 'requierd'", run.parameters, {{"a", requierd = true}})
t.fails("each parameter is written", run.parameters, {"a", 1})
