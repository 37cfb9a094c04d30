-- Reads a payload field by field, most significant bit first, and keeps a list of what it read.
-- Wireshark's versions differ in their Lua, so no file here uses bit operators or integer division.
local Bits = {}
Bits.__index = Bits

--- The bits of a field that takes `count` values.
function Bits.width(count)
  local bits = 0
  while 2 ^ bits < count do bits = bits + 1 end
  return bits
end

function Bits.new(bytes)
  return setmetatable({ bytes = bytes, offset = 0, fields = {} }, Bits)
end

--- Returns the code and the field, which is `place` with its name and position. A place may have subband, row,
--- polarization, beam and tap. A field of no bits is not listed.
function Bits:read(name, width, place)
  if self.offset + width > 8 * #self.bytes then error("The report ends before the end of " .. name, 0) end
  local code = 0
  for at = self.offset, self.offset + width - 1 do
    code = 2 * code + math.floor(self.bytes:byte(math.floor(at / 8) + 1) / 2 ^ (7 - at % 8)) % 2
  end
  local field = place or {}
  field.name, field.offset, field.bits, field.code, field.section = name, self.offset, width, code, self.section
  if width > 0 then self.fields[#self.fields + 1] = field end
  self.offset = self.offset + width
  return code, field
end

--- A field that takes `count` values.
function Bits:index(name, count, place)
  local code, field = self:read(name, Bits.width(count), place)
  if code >= count then error(string.format("%s has the code %d, but the largest is %d", name, code, count - 1), 0) end
  return code, field
end

--- Reads a field, and gives it the meaning that `explain` finds for its code.
function Bits:level(name, width, place, explain)
  local code, field = self:read(name, width, place)
  field.meaning = explain(code, width)
  return code, field
end

function Bits.degrees(code, width)
  return string.format("%g°", 360 * code / 2 ^ width)
end

--- The meaning of a code in steps of 2^(1/steps), of which `top` stands for 1 and `zero`, if given, for 0.
function Bits.amplitude(top, steps, zero)
  return function(code) return code == zero and "0" or string.format("%.4g", 2 ^ (-math.abs(code - top) / steps)) end
end

--- The meaning of a normalization code.
function Bits.norm(unit)
  return function(code, width)
    return code == 0 and "0" or string.format("%.4g", unit * 10 ^ ((160 * code / 2 ^ width - 64) / 20))
  end
end

return Bits
