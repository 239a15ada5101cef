local list, sum = {}, 0
for i = 1, 2e5 do
  local p = {}
  p.x, p.y = i, -i
  list[i] = p
end
for _ = 1, 10 do
  for _, p in ipairs(list) do sum = sum + p.x - p.y end
end
print(sum)
