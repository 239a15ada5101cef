-- A queue and a table of distances, on a grid whose points are keyed by x * n + y.
local n, side = 10007, 600
local queue, head, tail, distance = {0}, 1, 1, {[0] = 0}
while head <= tail do
  local at = queue[head]
  queue[head], head = nil, head + 1
  for _, to in ipairs {at + 1, at + n} do
    if not distance[to] and to % n < side and to < side * n then
      distance[to], tail = distance[at] + 1, tail + 1
      queue[tail] = to
    end
  end
end
print(tail)
