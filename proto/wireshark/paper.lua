-- The paper's codebook: the beams once, and then each subband's rows. Both readers return the rank.
local Bits = ...
local readers = {}

local function each_row(format, read)
  for subband = 0, format.subbands - 1 do
    for row = 0, format.rows - 1 do read(format.subbands > 1 and subband or nil, row) end
  end
end

--- A column is a beam, a beam at a delay tap in a tracked link on subbands, or an antenna of a combiner.
local function place_of(format, column, subband, row)
  if format.dense then return { stream = row, antenna = column } end
  local tap = format.taps > 1 and math.floor(column / format.antennas) or nil
  return { subband = subband, row = row, beam = column % format.antennas, tap = tap }
end

--- The columns that a payload holds, and the beams of those that no `beam` field names.
local function read_columns(bits, format)
  local columns, beams = {}, {}
  for i = 1, format.dense and format.antennas or format.beams do
    if format.dense then
      columns[i] = i - 1
    elseif format.taps == 1 then
      columns[i] = bits:index("beam", format.antennas)
    else
      local column, field = bits:index("column", format.taps * format.antennas)
      for name, value in pairs(place_of(format, column)) do field[name] = value end
      columns[i], beams[i] = column, field.beam
    end
  end
  return columns, beams
end

function readers.paper(bits, format)
  local columns, beams = read_columns(bits, format)
  local amplitude = Bits.amplitude(0, 2, 2 ^ format.amplitude_bits - 1)
  each_row(format, function(subband, row)
    local place = format.dense and { stream = row } or { subband = subband, row = row }
    bits:level("norm", format.norm_bits, place, Bits.norm(format.unit))
    for _, column in ipairs(columns) do
      bits:level("amplitude", format.amplitude_bits, place_of(format, column, subband, row), amplitude)
      bits:level("phase", format.phase_bits, place_of(format, column, subband, row), Bits.degrees)
    end
  end)
  return format.rows, beams
end

function readers.lossless(bits, format)
  each_row(format, function(subband, row)
    for column = 0, format.taps * format.antennas - 1 do
      for _, name in ipairs({ "real", "imaginary" }) do
        local _, field = bits:read(name, 64, place_of(format, column, subband, row))
        field.code = nil
      end
    end
  end)
  return format.rows
end

return readers
