-- The helpers of require "testing" that are written in Lua.
local t = ...

local function same(a, b)
  if type(a) ~= "table" or type(b) ~= "table" then return a == b end
  for key, value in pairs(a) do
    if not same(value, b[key]) then return false end
  end
  for key in pairs(b) do
    if a[key] == nil then return false end
  end
  return true
end

local function show(value)
  if type(value) == "string" then return string.format("%q", value) end
  if type(value) ~= "table" then return tostring(value) end
  local items = {}
  for key, item in pairs(value) do
    items[#items + 1] = (key == #items + 1 and "" or tostring(key) .. " = ") .. show(item)
  end
  return "{" .. table.concat(items, ", ") .. "}"
end

function t.equal(got, want, note)
  if not same(got, want) then
    error((note and note .. ": " or "") .. "got " .. show(got) .. ", want " .. show(want), 2)
  end
end

function t.contains(value, text)
  if not tostring(value):find(text, 1, true) then error(show(tostring(value)) .. " lacks " .. show(text), 2) end
end

function t.fails(text, fn, ...)
  local ok, message = pcall(fn, ...)
  if ok then error("no error, want " .. show(text), 2) end
  if not tostring(message):find(text, 1, true) then error("error " .. show(message) .. " lacks " .. show(text), 2) end
  return message
end

function t.write(name, text)
  local file = assert(io.open(name, "wb"))
  file:write(text)
  file:close()
  return name
end

function t.read(name)
  local file = assert(io.open(name, "rb"))
  local text = file:read("*a")
  file:close()
  return text
end
