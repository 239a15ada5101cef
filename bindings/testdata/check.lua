local t = require "testing"
local check = require "check"

local defaults = {rounds = 20, seed = false}
t.equal(check.options(nil, defaults), defaults)
t.equal(check.options({seed = 3}, defaults), {rounds = 20, seed = 3})
t.fails("check.lua:8: unknown option 'round'; did you mean 'rounds'?", function()
  check.options({round = 1}, defaults)
end)
t.fails("bad option 'rounds': expected a number", check.options, {rounds = "1"}, defaults)
t.fails("expected a table of options (rounds, seed), got 5", check.options, 5, defaults)

t.equal(check.argument("k", {1, 2}, "integer(1..2)[]"), {1, 2})
t.fails("'k[2]': expected an integer from 1 to 2, got 3", check.argument, "k", {1, 3}, "integer(1..2)[]")
t.fails('"Grpah" is not a type', check.argument, "k", 1, "Grpah")
t.fails("is not a type", check.argument, "k", 1, "integer(a..b)")
t.fails("check has no function 'option'; did you mean 'options'?", function() return check.option end)
