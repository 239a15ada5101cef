-- luacheck: ignore (odd code is the point here)
local up
for _, code in ipairs {
  "missing()", "missing.x = 1", "local t = {} t.a.b = 1", "local t = {} t:m()", "local t = {} t.f()", "local a; return a[1]",
  "local a; (function() return a.x end)()", "local a = {} return a + 1", "return 1 - nothing", "return -nothing", "return nothing % 2",
  "local s = 'a' return s * 2", "return '1' + {}", "return #nothing", "return 'a' .. nothing .. 'b'", "local t = {} return 1 .. 2 .. t",
  "return 1 < '2'", "return {} <= {}", "return nil > 1", "local t = {} t[nil] = 1", "local t = {} t[0/0] = 1", "(1)()", "('x'):nope()",
  "for i = 1, {} do end", "for i = 'a', 2 do end", "for i = 1, 2, nil do end", "for k in 5 do end", "for k in pairs(nil) do end",
  "string.rep()", "('x'):rep({})", "setmetatable(1, {})", "table.concat({1, {}})", "table.insert({}, 1, 2, 3)", "math.floor('x')",
  "assert(false, '100%s')", "assert(nil)", "error('50%d')", "error(12)", "error()", "error('plain', 0)", "select(0)", "math.random(0)",
  "('%d'):format('x')", "('%y'):format(1)", "tonumber('1', 99)", "('x'):gsub('x', '%2')",
  "local t = {} setmetatable(t, {__index = t}) return t.x", "local function f() return 1 + f() end f()",
  "local t = {a = function(self) return self end}\nt\n:a()\n:b()",
  "x =", "x = = 1", "for i = 1 do end", "if x then\n\n", "f(1,\n2", "x = {1 2}", "a.b", "(a) = 1", "x = 'abc\n'", "x = [[", "x = 1e+", "return 1 x",
  "function f(a,) end", "function f() return ... end", "f()\n(g)()", "x = $", "local 1", "for a.b in x do end",
} do
  local chunk, problem = loadstring(code, "=case")
  print(problem or select(2, pcall(chunk)))
end
local function blame(level) error("level " .. level, level) end
local function caller(level) blame(level) end
for level = 1, 5 do print(pcall(caller, level)) end
print(pcall(function() return blame(2) end))
print(pcall(function() return setmetatable({}, { __concat = function() error("operand", 2) end }) .. "" end))
print(pcall(up))
print(pcall(error, " spaced"))
print(xpcall(function() up() end, function(message) return message .. "!", 2 end))
print(xpcall(function() local function f() return f() + 1 end f() end, function(message) return #message > 0 end))
print(xpcall(caller, function() return debug.getinfo(2, "l").currentline end))
print(select("#", pcall(error)), loadstring("local long = 1\nerror here"))
print(debug.getinfo(1, "l").currentline, debug.getinfo(blame, "S").linedefined, debug.getinfo(1, "S").short_src)
