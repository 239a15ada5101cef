local sum = 0
for i = 1, 2e7 do sum = (sum + i * i % 7) % 1000003 end
print(sum)
