-- luacheck: ignore (odd code is the point here)
print(0.1 + 0.2 .. "", 1e15 .. "", 1e100, -1e14, 123456789012345678, 1e-5, table.concat({ 1 / 3, 2 ^ 63 }, " "), #tostring(1 / 3))
print(-6 % 3, 5 % -3, -5 % 3, 5.5 % 0.1, 2 ^ 60 % 7, "10" % "3", -"010", "0x10" * 1, " 1e1 " / 2)
for _, text in ipairs { "", " ", "1e", "0x", "0x1p4", "1_0", "0b1", "0o7", "1e999", "5.", "- 1", "+1", "\v3\f", "1 2" } do
  io.write(tostring(tonumber(text)), " ")
end
print(tonumber("ff", 16), tonumber("1.5", 16), tonumber("z", 36), tonumber(10, 2), tonumber("8", 8))
print(math.log10(1000), math.fmod(-7, 3), math.max("2", 1), math.floor(-0.5), math.modf(math.huge))
print(("%q"):format("a\n\"\\\r\0b"), ("é\255"):upper(), ("%5s|%-5s|%.2s"):format("é", "a", "abc"), ("abc"):byte(2), string.__index)
print(("THE (quick) fox"):gsub("%f[%a]%a+", "<%0>"), ("a(b(c))d"):match("%b()"), ("abab"):match("(ab)%1"), ("abc"):find("", 10))
print(#setmetatable({ 1 }, { __len = function() return 5 end }), rawset({}, 1, 2)[1], unpack({ [0] = "z", "a" }, 0, 2))
local t = { 1, 2, 3, first = 1, second = 2 }
local seen = 0
for key in pairs(t) do
  seen = seen + 1
  if key == 3 then table.remove(t) table.remove(t) end
end
for key in pairs(t) do t[key] = nil; seen = seen + 10 + #t end
print(seen, next(t), table.remove(t), table.maxn { 1, [7.5] = 2 })
table.insert(t, "a") table.insert(t, 1, "b") table.insert(t, "2", "c") table.insert(t, 0, "d")
print(t[0], t[1], t[2], t[4], select(-1, 1, 2), select("2", 1, 2))
print(os.date("!%a %b %d %c %x %j %w %%", 86400 * 365), os.date("!*t", 86400 * 40).yday)
local path = os.tmpname()
local file = assert(io.open(path, "w+"))
print(file:write(("x"):rep(9000), "\r\n", 0.1 + 0.2, " 0x10 -2e1z\nlast"), file:seek("set"), #file:read(), file:read("*n", "*n", "*n", "*n"))
print(file:read(1), file:seek("cur"), file:read("*a"), file:read("*a"), file:read(0), file:read(), file:close(), io.type(file))
for line in io.lines(path) do io.write(#line, " ") end
io.output(path) io.write("return 1 + ...") io.close() io.output(io.stdout)
print(loadfile(path)(2), os.remove(path), select(3, io.open(path)), (pcall(io.lines, path)), (pcall(file.read, file)))
local pieces = { "local a, b = 1, 2 a, b ", "= b, a return a, b" }
print(load(function() return table.remove(pieces, 1) end)())
