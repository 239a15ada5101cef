local t = require "testing"

local function through(value)
  return run.map(function(input) return input[1] end, {{value}})[1]
end

-- Values come back as they went.
for _, value in ipairs{true, false, 0, -7, 2 ^ 53, 2 ^ 60, 0.1, 1 / 0, "", "a\0\255", print, graph.of, math} do
  t.equal(through(value), value)
end
assert(through(0 / 0) ~= through(0 / 0))
t.equal(through{1, nil, 3, [0] = 0, [2.5] = {x = {}}, [true] = 1}, {1, nil, 3, [0] = 0, [2.5] = {x = {}}, [true] = 1})
t.equal(through(sqrt(33) / 6), sqrt(33) / 6)
t.equal(through(shapes.hexagon(1)):edge_count(), 12)
t.equal(run.map(error, 0), {})
t.equal(run.map(function(i) return i == 2 and "x" or nil end, 3), {[2] = "x"})

local ordered, keys = {}, {}
for _, key in ipairs{"z", 1.5, "a", "m"} do ordered[key] = true end
for key in pairs(through(ordered)) do keys[#keys + 1] = key end
t.equal(keys, {"z", 1.5, "a", "m"})

local cycle = {shared = {}}
cycle.self, cycle.again = cycle, cycle.shared
local copy = through(cycle)
assert(copy ~= cycle and copy.self == copy and copy.again == copy.shared)
t.equal(run.map(function(input) return input == cycle.shared end, {cycle.shared, {}}), {true, false})

local chain
for _ = 1, 20000 do chain = {chain} end
assert(through(chain)[1][1])

-- Functions bring their variables, and each task has its own copies.
local count = 10
local function bump() count = count + 1 end
local function factorial(n) return n < 2 and 1 or n * factorial(n - 1) end
t.equal(run.map(function(i) bump() return count + factorial(i) end, 4), {12, 13, 17, 35})
t.equal(count, 10)
t.equal(run.map(function(i) return function(j) return i + j + count end end, 2)[2](5), 17)
t.equal(run.map(loadstring "return ... * 2", 2), {2, 4})
t.equal(run.map(function(i) return loadstring("return " .. i) end, 2)[2](), 2)
t.equal(run.map(setfenv(function() return hidden end, {hidden = 5}), 1), {5}) -- luacheck: ignore 113

-- luacheck: push ignore 111 112 113 122 142 143
scale = {by = 3}
function scaled(x) return x * scale.by end
unrelated = coroutine.create(function() end)
t.equal(run.map(function(i) scale.by = scale.by + 1 return scaled(i) end, 2), {4, 8})
t.equal(scale.by, 3)
t.fails("the global 'unrelated' holds a coroutine", run.map, function() return unrelated end, 1)
unrelated = nil
t.equal(run.map(function(name) return _G[name].by end, {"scale"}), {3})

-- Modules go by name, with what the user has added.
function string.shout(text) return text:upper() end
function shapes.unit() return shapes.hexagon(1) end
t.equal(run.map(function(text) return text:shout() .. #shapes.unit() end, {"a"}), {"A7"})
t.equal(through(shapes), shapes)
-- luacheck: pop
t.write("mine.lua", "return {answer = 42}")
t.equal(run.map(function() return require("mine").answer end, 1), {42})

local Class = {}
Class.__index = Class
function Class:double() return 2 * self.value end
local made = run.map(function(i) return setmetatable({value = i}, Class) end, 2)[2]
assert(getmetatable(made) == Class and made:double() == 4)
assert(getmetatable(through(made)) == Class)

-- What cannot travel is named.
local state = {files = {coroutine.wrap(function() end)}}
t.fails("the variable 'state.files[1]', used by the function at run_map.lua:", run.map, function() return state end, 1)
t.fails("inputs[2].files[1] holds a function made in Go", run.map, print, {1, state})
t.fails("task 1: result.thread holds a coroutine", run.map,
  function() return {thread = coroutine.create(function() end)} end, 1)
t.fails("at most 1000000 tasks", run.map, print, 1e9)
t.fails("os.exit", run.map, function() os.exit(0) end, 1)
local function endless() return run.map(endless, 1) end
t.fails("nested more than 100 deep", endless)

-- Seeds.
local function draw(_, seed) return seed .. " " .. math.random(1e9) end
local first = run.map(draw, 3, {seed = 5})
t.equal(run.map(draw, 3, {seed = 5}), first)
assert(first[1] ~= first[2] and run.map(draw, 1)[1] ~= run.map(draw, 1)[1])
t.equal(run.map(function(i) return run.map(function(j) return i * j end, 2) end, 2), {{1, 2}, {2, 4}})

-- Output comes in the order of the tasks, up to the first that fails.
t.output()
t.fails("task 2: slow.lua:4: no 2", run.map, loadstring([[
  local i = ...
  for _ = 1, i <= 2 and 1e5 or 0 do end
  print(i)
  if i > 1 then error("no " .. i) end
]], "@slow.lua"), 6)
t.equal(t.output(), "1\n2\n")
run.map(function(i) run.log("task", i) run.best(shapes.hexagon(1), "hexagon") end, 2)
t.equal(t.warnings(), "task 1\ntask 2\nhexagon: 7 vertices, 12 edges (uncertified)\n")
