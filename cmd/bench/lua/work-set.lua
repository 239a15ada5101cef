-- Sets that hold one key at a time: a string, an integer, or a table.
local done = 0
for _, key_of in ipairs {function(i) return "job" .. i end, function(i) return i end, function() return {} end} do
  local open = {}
  for i = 1, 3e5 do
    open[key_of(i)] = true
    open[next(open)], done = nil, done + 1
  end
end
print(done)
