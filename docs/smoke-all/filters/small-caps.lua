-- Sets words of three or more capitals, such as NASA, in small capitals.
local found = 0

local function Str(word)
  if word.text:match("^%u%u%u+$") then
    found = found + 1
    return pandoc.SmallCaps(word.text:lower())
  end
end

function Pandoc(document)
  document.blocks = document.blocks:walk({ Str = Str })
  quarto.log.output("acronyms: " .. found)
  return document
end
