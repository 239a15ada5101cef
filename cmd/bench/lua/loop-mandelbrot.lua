local inside = 0
for row = 0, 399 do
  for column = 0, 399 do
    local a, b, x, y, steps = column / 200 - 1.5, row / 200 - 1, 0, 0, 0
    while steps < 100 and x * x + y * y <= 4 do x, y, steps = x * x - y * y + a, 2 * x * y + b, steps + 1 end
    if steps == 100 then inside = inside + 1 end
  end
end
print(inside)
