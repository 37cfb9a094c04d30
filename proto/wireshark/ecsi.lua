-- Wireshark's dissector for the reports in a capture of ecsi-emulator. See docs/captures.md.
-- It may be both installed and named on the command line.
if _G.ecsi_dissector then return end
_G.ecsi_dissector = true

local folder = debug.getinfo(1, "S").source:match("^@(.-)[^/\\]*$")
local function module(name, ...) return assert(loadfile(folder .. name .. ".lua"))(...) end
local Bits = module("bits")
local envelope_of, messages = module("wire"), module("messages")
local READERS = module("nr", Bits)
for name, read in pairs(module("paper", Bits)) do READERS[name] = read end

local ecsi = Proto("ecsi", "ECSI reports")
local FIELDS = {
  ue = ProtoField.uint32("ecsi.ue", "Report of UE"),
  round = ProtoField.int32("ecsi.round", "Round"),
  kind = ProtoField.string("ecsi.kind", "Kind"),
  bs = ProtoField.uint32("ecsi.bs", "Link from BS"),
  codebook = ProtoField.string("ecsi.codebook", "Codebook"),
  rank = ProtoField.uint32("ecsi.rank", "Rank"),
  bits = ProtoField.uint32("ecsi.bits", "Bits"),
  state = ProtoField.uint32("ecsi.state", "Makes state"),
  base = ProtoField.uint32("ecsi.base", "Builds on state"),
  combiners = ProtoField.none("ecsi.combiners", "Combiners"),
  outside = ProtoField.uint32("ecsi.outside", "Links left out"),
  real = ProtoField.double("ecsi.real", "real"),
  imaginary = ProtoField.double("ecsi.imaginary", "imaginary"),
}
for name in ("beam column norm amplitude phase gain weight"):gmatch("%S+") do
  FIELDS[name] = ProtoField.uint32("ecsi." .. name, name)
end
for name in ("RI M KNZ q1 q2 i1,1 i1,2 i1,3 i1,4 i1,5 i1,6 i1,7 i1,8 i2 i2,1 i2,2 i2,3 i2,4 i2,5"):gmatch("%S+") do
  FIELDS[name] = ProtoField.uint32("ecsi.nr." .. name:lower():gsub(",", "_"), name)
end
local registered = {}
for _, field in pairs(FIELDS) do registered[#registered + 1] = field end
ecsi.fields = registered

local INVALID = ProtoExpert.new("ecsi.invalid", "Invalid report", expert.group.MALFORMED, expert.severity.ERROR)
local NO_SETTINGS = ProtoExpert.new(
  "ecsi.no_settings",
  "No runStart comes before this report, so its layout is unknown",
  expert.group.UNDECODED,
  expert.severity.WARN
)
ecsi.experts = { INVALID, NO_SETTINGS }

local PLACES = { "subband", "row", "polarization", "beam", "tap", "stream", "antenna" }

--- As in ", 0.5 (group1, row 0, beam 3, bits 48+4)".
local function caption(field)
  local parts = { field.section }
  for _, name in ipairs(PLACES) do
    if field[name] then parts[#parts + 1] = string.format("%s %d", name, field[name]) end
  end
  parts[#parts + 1] = string.format("bits %d+%d", field.offset, field.bits)
  return (field.meaning and ", " .. field.meaning or "") .. " (" .. table.concat(parts, ", ") .. ")"
end

local function add_fields(tree, range, fields)
  for _, field in ipairs(fields) do
    local first = math.floor(field.offset / 8)
    local bytes = range:range(first, math.ceil((field.offset + field.bits) / 8) - first)
    tree:add(FIELDS[field.name], bytes, field.code or bytes:float()):append_text(caption(field))
  end
end

local function add_link(tree, range_of, link, format)
  local item = tree:add(FIELDS.bs, range_of(link), link.bs)
  if link.state then
    item:add(FIELDS.state, link.state)
    item:add(FIELDS.base, link.base)
  end
  if not format then return item:add_proto_expert_info(NO_SETTINGS) end
  item:add(FIELDS.codebook, format.codebook):set_generated()
  local read = READERS[format.codebook]
  -- The outline of a large message has no payloads, and a plug-in's have no known fields.
  if not link.payload or not read then return end
  local range = range_of(link.payload)
  local bits = Bits.new(range:raw())
  local valid, rank, beams = pcall(read, bits, format)
  if valid then
    item:add(FIELDS.bits, bits.offset):set_generated()
    item:add(FIELDS.rank, rank):set_generated()
    for _, beam in ipairs(beams or {}) do item:add(FIELDS.beam, beam):set_generated() end
  else
    item:add_proto_expert_info(INVALID, rank)
  end
  add_fields(item, range, bits.fields)
end

local function add_weights(tree, range, format)
  local bits = Bits.new(range:raw())
  for at = 0, math.min(format.subbands * format.streams, 2 * range:len()) - 1 do
    local place = { subband = format.subbands > 1 and math.floor(at / format.streams) or nil, stream = at % format.streams }
    bits:level("weight", 4, place, function(code) return string.format("%d", 2 ^ code) end)
  end
  add_fields(tree, range, bits.fields)
end

local function add_combiners(tree, range, format)
  local item, bits = tree:add(FIELDS.combiners, range), Bits.new(range:raw())
  local valid, problem = pcall(READERS[format.codebook], bits, format)
  if not valid then item:add_proto_expert_info(INVALID, problem) end
  add_fields(item, range, bits.fields)
end

local settings

function ecsi.init() settings = nil end

function ecsi.dissector(packet, pinfo, tree)
  if pinfo.dst_port ~= messages.PORT then return end
  local envelope = envelope_of(packet:raw())
  if not envelope then return end
  settings = settings or messages.settings(envelope)
  local function range_of(span) return packet:range(span.offset, span.length) end
  local root
  for _, report in ipairs(messages.reports(envelope)) do
    root = root or tree:add(ecsi, range_of(envelope))
    local item = root:add(FIELDS.ue, range_of(report), report.ue)
    item:add(FIELDS.round, report.round)
    item:add(FIELDS.kind, report.kind)
    local format = settings and messages.format(settings, report)
    for _, link in ipairs(report.links) do add_link(item, range_of, link, format) end
    if format then
      if report.weights then add_weights(item, range_of(report.weights), format) end
      if report.combiners then
        add_combiners(item, range_of(report.combiners), messages.combiner_format(settings, report))
      end
      if report.outside then
        item:add(FIELDS.outside, report.outside):append_text(
          ", " .. Bits.norm(format.unit)(report.outside, format.norm_bits) .. " (a norm)"
        )
      end
    end
  end
end

register_postdissector(ecsi)
