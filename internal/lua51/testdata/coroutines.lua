-- luacheck: ignore (odd code is the point here)
local create, resume, yield, status, wrap = coroutine.create, coroutine.resume, coroutine.yield, coroutine.status, coroutine.wrap
local co = create(function(...)
  local a, b, c = yield(...)
  print(a, b, c, (yield()), select("#", yield(nil)))
  return yield(a)
end)
print(resume(co, 1, nil)) print(resume(co, "only")) print(resume(co)) print(resume(co)) print(resume(co, 5, 6))
print(status(co), resume(co))
local outer
outer = create(function()
  print(status(outer), coroutine.running() == outer, select(2, pcall(coroutine.running)) == outer, resume(outer))
  wrap(function() print(status(outer), resume(outer)) end)()
end)
print(coroutine.running(), status(outer), resume(outer))
local proxy = setmetatable({}, { __index = function() yield() end, __concat = function() yield() end, __call = function() return yield(8) end })
for _, body in ipairs {
  function() return proxy.x end, function() return proxy .. "" end, function() return proxy() end,
  function() for _ in function() yield() end do break end end,
  function() table.sort({ 1, 2 }, function() yield() end) end,
  function() return ("x"):gsub(".", yield) end,
} do print(resume(create(body))) end
print(pcall(yield))
local failing = wrap(function() error({ code = 7 }) end)
print(select(2, pcall(failing)).code, pcall(failing))
print(pcall(function() wrap(function() local t; return t.x end)() end))
local function permutations(t, n)
  if n == 0 then return yield(table.concat(t)) end
  for i = 1, n do t[i], t[n] = t[n], t[i]; permutations(t, n - 1); t[i], t[n] = t[n], t[i] end
end
for p in wrap(function() permutations({ 1, 2, 3 }, 3) end) do io.write(p, " ") end
print(select("#", wrap(function() end)()), pcall(create, 1))
