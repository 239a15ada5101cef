local seen, count = {}, 0
for u = 1, 500 do
  for v = 1, 500 do seen[u .. "," .. v] = u end
end
for _ in pairs(seen) do count = count + 1 end
print(count)
