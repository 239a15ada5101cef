-- Many small sets of edges, keyed by u * n + v.
local n, sets, found = 2000, {}, 0
for set = 1, 200 do
  sets[set] = {}
  for v = 1, 1000 do sets[set][(set * 7 + v) % n * n + v] = true end
end
for _ = 1, 5 do
  for _, set in ipairs(sets) do
    for edge in pairs(set) do found = found + (sets[1][edge] and 2 or 1) end
  end
end
print(found)
