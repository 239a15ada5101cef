local t = require "testing"

t.equal(json.decode '{"a": [1, -2.5e1, true, "\\u00e9\\ud83d\\ude00\\n"], "b": {"c": false}}',
  {a = {1, -25, true, "é😀\n"}, b = {c = false}})
t.equal(#json.decode "[null, null]", 2)
t.equal(json.decode "null", json.null)
for _, text in ipairs{
  '{"a":{},"b":[],"c":[null,0.1,1e+100,"<\\"\\u0000>"]}',
  "[9007199254740992,9007199254740993,-100000000000000000000001]",
} do
  t.equal(json.encode(json.decode(text)), text)
end
t.equal(json.encode({x = {1}}, {indent = 1}), '{\n "x": [\n  1\n ]\n}')
t.equal(json.encode{indent = 1}, '{"indent":1}')
t.equal(json.encode{[1] = "a", [3] = "c"}, '{"1":"a","3":"c"}')
t.equal(json.encode(run.map(function(n) return {n, json.null} end, 1)), "[[1,null]]")

t.fails("text:2: bad JSON", json.decode, "[1,\n2,]")
t.fails("bad JSON", json.decode, "1 2")
t.fails("bad JSON", json.decode, "")
t.fails("must be UTF-8", json.decode, '"\233"')
t.fails("the number 1e999 is too large", json.decode, "1e999")
t.fails("nested more than 1000 deep", json.decode, ("["):rep(2000) .. ("]"):rep(2000))
t.fails("bad.json:1: bad JSON", json.read, t.write("bad.json", "{a: 1}"))
local loop = {}
loop.next = {loop}
t.fails("value[next][1] holds itself", json.encode, loop)
t.fails("which JSON cannot hold", json.encode, {0 / 0})
t.fails("which JSON cannot hold", json.encode, {print})
t.fails("not UTF-8", json.encode, "\255")
t.fails('has the key "1" twice', json.encode, {"a", ["1"] = "b"})

-- A layout of its own: the coefficients of the powers of a root of unity.
t.write("own.json", '{"vertices": [{"exact6": [0, 0]}, {"exact6": [1, 0]}, {"exact6": [0, 1]}]}')
t.fails("json.read", graph.read, "own.json")
local points = {}
for i, vertex in ipairs(json.read("own.json").vertices) do
  points[i] = vertex.exact6[1] + vertex.exact6[2] * point(1 / 2, sqrt(3) / 2)
end
t.contains(graph.of(points), "3 vertices and 3 edges")
