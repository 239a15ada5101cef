local count = 0
for _ = 1, 10 do
  local composite = {}
  for i = 1, 5e5 do composite[i] = false end
  for i = 2, #composite do
    if not composite[i] then
      count = count + 1
      for multiple = i * i, #composite, i do composite[multiple] = true end
    end
  end
end
print(count)
