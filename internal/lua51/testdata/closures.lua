-- luacheck: ignore (odd code is the point here)
local made = {}
local function show()
  local values = {}
  for i, f in ipairs(made) do values[i] = tostring(f()) end
  print(table.concat(values, " "))
  made = {}
end
for i = 1, 3 do made[i] = function() i = i + 10; return i end end
show()
for _, v in ipairs { "a", "b", "c" } do
  made[#made + 1] = function() return v end
  do local inner = v; if inner == "b" then break end end
end
local overwrite1, overwrite2, overwrite3, overwrite4, overwrite5 = 1, 2, 3, 4, 5
show()
local n = overwrite1 + overwrite2 + overwrite3 - overwrite4 - overwrite5 + 3
repeat local x = n; n = n + 1; made[n] = function() return x end until x == 2
show()
while true do local y; made[#made + 1] = function() return y end; if #made == 2 then break end; y = 1 end
show()
for key in next, { 7 } do print(key) end
for i = "1", "2" do print(i, type(i)) end
for _, protect in ipairs { pcall, function(f) return xpcall(f, tostring) end, function(f) return coroutine.resume(coroutine.create(f)) end } do
  local outside = 0
  local function bump() outside = outside + 1 end
  protect(function()
    local inside = "kept"
    made[1] = function() return inside end
    pcall(error)
    error("failed")
  end)
  bump()
  print(outside)
  show()
end
local function old(...) return arg.n, arg[2] end
print(old(4, 5, nil))
local function count(k) if k == 0 then error("bottom") end return count(k - 1) end
print(pcall(count, 300000))
