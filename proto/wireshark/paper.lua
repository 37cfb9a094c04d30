-- The paper's codebook: the beams once, and then each subband's rows. Both readers return the rank.
local Bits = ...
local readers = {}

local function each_row(format, read)
  for subband = 0, format.subbands - 1 do
    for row = 0, format.rows - 1 do read(format.subbands > 1 and subband or nil, row) end
  end
end

function readers.paper(bits, format)
  local beams = {}
  local amplitude = Bits.amplitude(0, 2, 2 ^ format.amplitude_bits - 1)
  for i = 1, format.beams do beams[i] = bits:index("beam", format.antennas) end
  each_row(format, function(subband, row)
    bits:level("norm", format.norm_bits, { subband = subband, row = row }, Bits.norm(format.unit))
    for _, beam in ipairs(beams) do
      bits:level("amplitude", format.amplitude_bits, { subband = subband, row = row, beam = beam }, amplitude)
      bits:level("phase", format.phase_bits, { subband = subband, row = row, beam = beam }, Bits.degrees)
    end
  end)
  return format.rows
end

function readers.lossless(bits, format)
  each_row(format, function(subband, row)
    for beam = 0, format.antennas - 1 do
      for _, name in ipairs({ "real", "imaginary" }) do
        local _, field = bits:read(name, 64, { subband = subband, row = row, beam = beam })
        field.code = nil
      end
    end
  end)
  return format.rows
end

return readers
