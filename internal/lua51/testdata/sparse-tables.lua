-- luacheck: ignore
-- The library's functions see keys wherever they are kept.
local function count(t) local n = 0 for _ in pairs(t) do n = n + 1 end return n end
local t = {}
for i = 500, 1, -1 do t[i] = i end
print(#t, table.concat(t, ",", 498), select("#", unpack(t)), table.remove(t, 1), #t)
local far = {[70000] = "a", [70001] = "b", [2 ^ 40] = "c"}
print(rawget(far, 70000), table.concat(far, "", 70000, 70001), table.maxn(far), unpack(far, 70000, 70001))
print(("xy"):gsub("()", setmetatable({}, {__index = function(_, i) return far[69999 + i] end})))
rawset(far, 90000, false)
print(far[90000], setmetatable({}, {__index = far})[70001], count(far))
local guarded = setmetatable({[50000] = 1}, {__newindex = function() print("new") end})
guarded[50000], guarded[50001] = 2, 3
print(guarded[50000], guarded[50001])
local powers = {}
for i = 0, 25 do powers[2 ^ i] = i end
for key in pairs(powers) do powers[key] = nil end
print(next(powers), pcall(next, {1, 2}, 50))
local a, b = {x = 1, y = 2}, {x = 3, y = 4}
a.z, b.w, a.x = 5, 6, nil
print(count(a), count(b), a.w, b.z)
print(table.foreach({k = 1}, function(k, v) return k .. v end), table.foreachi({5, 6}, print), table.getn(t))
