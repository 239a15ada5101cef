-- luacheck: ignore
local events = {}
local function add(a, b)
  local sum = a + b
  return sum
end
debug.sethook(function(_, line) events[#events + 1] = line end, "l")
local x = add(1, 2)
x = x + 1
debug.sethook()
print(table.concat(events, " "), debug.gethook())
print(pcall(function()
  debug.sethook(function() debug.sethook() error("too long", 0) end, "", 1000)
  while true do end
end))
local function outer(first)
  local second = 2
  pcall(function() print(debug.getlocal(3, 1)) print(debug.setlocal(3, 2, "changed")) end)
  print(second, debug.getlocal(1, 40))
end
outer("one")
print(type(debug.getregistry()._LOADED), type(gcinfo()), debug.setmetatable({}, nil), debug.getmetatable(1))
print(os.date("!%U %W %V %G %u %C", 86400 * 365), os.setlocale("no such"), os.execute("exit 3"))
print(os.time {year = 2024, month = 14, day = 1} == os.time {year = 2025, month = "2", day = 1, hour = 12})
print(setmetatable({}, {__add = setmetatable({}, {__call = function() return "called" end})}) + 1, 5 % -3, "7" % 4)
shop = {name = "shop"}
module("shop.tools", package.seeall)
print(_NAME, _PACKAGE, shop.tools == _M)
