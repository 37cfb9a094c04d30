-- Just enough of protobuf to find the reports in an envelope, so that the dissector works without the schema.
local Message = {}
Message.__index = Message

local function varint(bytes, at)
  local value, scale = 0, 1
  repeat
    local byte = bytes:byte(at + 1) or error("The packet is cut off", 0)
    value, scale, at = value + byte % 128 * scale, scale * 128, at + 1
  until byte < 128
  return value, at
end

--- The message in `length` bytes from `offset`. Each field number has a list of numbers or of spans of bytes.
local function parse(bytes, offset, length)
  local fields, at = {}, offset
  while at < offset + length do
    local key, value
    key, at = varint(bytes, at)
    local number, kind = math.floor(key / 8), key % 8
    if kind == 0 or kind == 2 then value, at = varint(bytes, at) end
    if kind ~= 0 then
      value = { offset = at, length = kind == 2 and value or kind == 1 and 8 or 4 }
      at = at + value.length
    end
    fields[number] = fields[number] or {}
    table.insert(fields[number], value)
  end
  return setmetatable({ bytes = bytes, fields = fields, offset = offset, length = length }, Message)
end

--- A number or a span, or nil where the field is absent.
function Message:get(number)
  return self.fields[number] and self.fields[number][1]
end

function Message:signed(number)
  local code = self:get(number) or 0
  return code % 2 == 0 and math.floor(code / 2) or -math.ceil(code / 2)
end

function Message:text(number)
  local span = self:get(number)
  return span and self.bytes:sub(span.offset + 1, span.offset + span.length)
end

function Message:double(number)
  return self:get(number) and (Struct.unpack("<d", self:text(number))) or 0
end

function Message:list(number)
  local messages = {}
  for i, span in ipairs(self.fields[number] or {}) do messages[i] = parse(self.bytes, span.offset, span.length) end
  return messages
end

function Message:message(number)
  return self:list(number)[1]
end

--- The envelope follows the tags of an exported PDU. Nil unless it starts with the `capture` field.
return function(bytes)
  local at = 0
  repeat
    if at + 4 > #bytes then return nil end
    local tag, length = Struct.unpack(">I2I2", bytes, at + 1)
    at = at + 4 + length
  until tag == 0
  return bytes:sub(at + 1, at + 2) == "\162\6" and parse(bytes, at, #bytes - at) or nil
end
