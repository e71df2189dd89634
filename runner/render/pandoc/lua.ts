export const NEEDS_QUARTO_MARK = "quarto-smoke: needs Quarto for ";

/** Runs before each filter. It offers `quarto.log`, and reports any other use of `quarto`. */
export const INIT_LUA = String.raw`
local function show(value, indent)
  if type(value) ~= "table" or (getmetatable(value) or {}).__tostring then return tostring(value) end
  local keys, lines = {}, {}
  for key in pairs(value) do keys[#keys + 1] = key end
  table.sort(keys, function(a, b)
    if type(a) == type(b) then return a < b end
    return type(a) < type(b)
  end)
  for _, key in ipairs(keys) do
    local item = #indent < 40 and show(value[key], indent .. "  ") or "..."
    lines[#lines + 1] = indent .. "  " .. tostring(key) .. ": " .. item .. "\n"
  end
  return "{\n" .. table.concat(lines) .. indent .. "}"
end

local function printer(prefix)
  return function(...)
    local parts = { prefix }
    for index = 1, select("#", ...) do parts[#parts + 1] = show((select(index, ...)), "") end
    io.stderr:write(table.concat(parts, " ") .. "\n")
  end
end

local throw = error
-- Quarto's error() prints and goes on.
function error(message)
  local caller = debug.getinfo(2, "lS")
  local place = caller.source:sub(2):gsub("^/disk", "") .. ":" .. math.max(caller.currentline, 0)
  io.stderr:write(("ERROR (%s) %s\n"):format(place, message))
end

local function only(name, members)
  return setmetatable(members, { __index = function(_, key)
    local message = "${NEEDS_QUARTO_MARK}" .. name .. "." .. tostring(key)
    io.stderr:write(message .. "\n") -- seen even if the filter catches the error
    throw(message, 2)
  end })
end

local function silent() end
quarto = only("quarto", { log = only("quarto.log", {
  output = printer(nil), warning = printer("(W)"), error = printer("(E)"),
  info = silent, debug = silent, trace = silent,
}) })
-- As under Quarto, a filter can require the modules beside it.
table.insert(package.searchers, 2, function(name)
  local file = name:match("^%.%.?/") and name or name:gsub("%.", "/")
  local path = pandoc.path.join({ pandoc.path.directory(PANDOC_SCRIPT_FILE), file .. ".lua" })
  local found = io.open(path)
  if found and found:close() then return assert(loadfile(path)), path end
end)
io.stdout:setvbuf("no")
`;

/** Removes `_quarto`, or native and markdown output would contain the regexes that check it. */
export const DROP_EXPECTATIONS_LUA = `
function Meta(meta)
  meta._quarto = nil
  return meta
end
`;

/** Replaces `INIT_LUA` for a Lua suite, and sets up what `pandoc lua` would. */
export function suiteLua(path: string): string {
  const bytes = [...new TextEncoder().encode(path)];
  return `
arg = { [0] = string.char(${bytes}) }
package.path = pandoc.path.directory(arg[0]) .. "/?.lua;./?.lua;./?/init.lua"
io.stdout:setvbuf("no")
function RUN_SUITE() dofile(arg[0]) end
`;
}
