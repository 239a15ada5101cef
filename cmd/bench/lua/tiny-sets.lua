local n, sets = 2000, {}
for i = 1, 2e5 do sets[i] = {[i % n * n + 17] = true} end
print(#sets)
