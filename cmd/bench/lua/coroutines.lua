local sum, generators = 0, {}
for i = 1, 2000 do
  generators[i] = coroutine.wrap(function() for step = 1, 300 do coroutine.yield(step) end end)
end
for _ = 1, 300 do
  for _, generator in ipairs(generators) do sum = sum + generator() end
end
print(sum)
