-- luacheck: ignore (odd code is the point here)
local function three() return 1, 2, 3 end
local function none() end
do local a, b, c = 1, 2, 3; a, b, c = c, a, b; print(a, b, c) end
do local t, i = { 1, 2 }, 1; i, t[i] = i + 1, "x"; t[i], i = "y", 0; print(i, t[1], t[2]) end
do local t = {}; local u = t; t.x, t = 1, {}; print(u.x, t.x) end
do local t, i = {}, 1; local function bump() i = i + 1; return i end; i, t[i] = 0, bump(); print(i, t[1], t[2]) end
do local a, b = 1, 2; a, b = none(); print(a, b); a, b = (three()); print(a, b); a = 7, print("extra"); print(a) end
do local a = 1; a = { a, a }; print(a[1], a[2]); a = nil or a; a = false and a or a[1]; print(a) end
do local a, b = false, 5; a = b and a; b = a or b; print(a, b, (a or b) + 1, -(a and 1 or b)) end
do local a, b, c = 1, 2, 3; local function set(...) a = ...; return a, b, c end; print(set(9, 8)) end
do local function first(a, ...) local b = 2; a = ...; return a, b end; print(first(1, 5, 6)) end
print(#{ three(), x = 1 }, #{ x = 1, three() }, #{ three(), three() }, #{ (three()) }, #{ none() })
print(({ [1] = "key", "item" })[1])
local items = {}
for i = 1, 50 do items[i] = i end
for _, tail in ipairs { "", ", ...", ", x = 1", ", x = 1, y = 2, 51" } do
  local t = loadstring("return {" .. table.concat(items, ",") .. tail .. "}")("a", "b")
  print(#t, t[1], t[50], t[51])
end
for i = 1, 700 do items[i] = "k" .. i .. " = " .. i .. ".5" end
print(loadstring("local t = {" .. table.concat(items, ",") .. "} late = t.k700 t.k1 = 'x' return late + 0.25, t.k1:rep(2)")())
print(loadstring("local goto = 010 return goto")(), 0x10, 1e2, .5, "\65\0669")
