local function fibonacci(n)
  if n < 2 then return n end
  return fibonacci(n - 1) + fibonacci(n - 2)
end
local sum = 0
for i = 1, 1e6 do sum = sum + math.floor(math.sqrt(i)) end
print(fibonacci(31), sum)
