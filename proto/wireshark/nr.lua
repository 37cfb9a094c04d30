-- The NR codebooks: a PMI in the order of TS 38.212, and then its gains. Lists start at 1, and all indices at 0.
local Bits = ...
local width = Bits.width
local O1 = 4

--- Table 5.2.2.2.5-1 of TS 38.214: L, p at ranks 1 and 2, p at ranks 3 and 4, and beta.
local COMBINATIONS = {
  { 2, 1 / 4, 1 / 8, 1 / 4 }, { 2, 1 / 4, 1 / 8, 1 / 2 }, { 4, 1 / 4, 1 / 8, 1 / 4 }, { 4, 1 / 4, 1 / 8, 1 / 2 },
  { 4, 1 / 4, 1 / 4, 3 / 4 }, { 4, 1 / 2, 1 / 4, 1 / 2 }, { 6, 1 / 4, 0, 1 / 2 }, { 6, 1 / 4, 0, 3 / 4 },
}

local function binomial(n, k)
  local product = 1
  for i = 1, k do product = math.floor(product * (n - k + i) / i) end
  return k > n and 0 or product
end

--- Reads the index of k members of 0 … n − 1, and returns them and the field.
local function subset(bits, name, n, k, place)
  local rest, field = bits:index(name, binomial(n, k), place)
  local members = {}
  for s = 0, n - 1 do
    local step = binomial(n - 1 - s, k - #members)
    if #members < k and step <= rest then members[#members + 1], rest = s, rest - step end
  end
  return members, field
end

local function o2(format) return format.panel_rows > 1 and 4 or 1 end

local function each_subband(bits, format, read)
  for first, section in ipairs({ "even", "odd" }) do
    bits.section = section
    for subband = first - 1, format.subbands - 1, 2 do read(subband) end
  end
end

--- Tables 5.2.2.2.1-3 and -4: where the second beam lies for each i1,3.
local function offsets(n1, n2, rank)
  if rank == 1 then return { { 0, 0 } } end
  if n2 == 1 then
    local list = {}
    for k = rank == 2 and 0 or 1, math.min(n1 - 1, rank == 2 and 3 or 4) do list[#list + 1] = { k, 0 } end
    return list
  end
  if rank == 2 then return { { 0, 0 }, { 1, 0 }, { 0, 1 }, n1 == n2 and { 1, 1 } or { 2, 0 } } end
  return { { 1, 0 }, { 0, 1 }, { 1, 1 }, n1 > 2 and { 2, 0 } or nil }
end

local function type1(bits, format, rank)
  local n1, n2 = format.panel_columns, format.panel_rows
  local across, down = O1 * n1, o2(format) * n2
  local split = rank > 2 and n1 * n2 >= 8
  local steps = offsets(n1, n2, rank)
  bits.section = "wideband"
  local column = split and 2 * bits:index("i1,1", across / 2) or bits:index("i1,1", across)
  local row = bits:index("i1,2", down)
  local step = steps[bits:index("i1,3", split and 4 or #steps) + 1]
  each_subband(bits, format, function(subband)
    bits:level("i2", rank == 1 and 2 or 1, { subband = subband }, function(code) return Bits.degrees(code, 2) end)
  end)
  local beams = { row * across + column }
  if not split and step[1] + step[2] > 0 then
    beams[2] = (row + o2(format) * step[2]) % down * across + (column + O1 * step[1]) % across
  end
  return beams
end

local function basis(bits, format, count)
  bits:index("q1", O1)
  bits:index("q2", o2(format))
  local beams, field = subset(bits, "i1,2", format.panel_columns * format.panel_rows, count)
  field.meaning = "beams " .. table.concat(beams, " ")
  return beams
end

--- Adds the polarization and the beam of coefficient i to `place`.
local function coefficient(place, beams, i)
  place.polarization, place.beam = math.floor(i / #beams), beams[i % #beams + 1]
  return place
end

--- The coefficients of a Type II layer that its subbands carry. Only the `fine` ones may have an amplitude there.
local function type2_layer(bits, format, beams, row)
  local strongest, field = bits:index("i1,3", 2 * #beams, { row = row })
  coefficient(field, beams, strongest)
  local sent = {}
  for i = 0, 2 * #beams - 1 do
    if i ~= strongest then
      local level = bits:level("i1,4", 3, coefficient({ row = row }, beams, i), Bits.amplitude(7, 2, 0))
      if level > 0 then sent[#sent + 1] = { i = i, row = row, level = level } end
    end
  end
  for _, one in ipairs(sent) do
    local ahead = 0
    for _, other in ipairs(sent) do
      if other.level > one.level or (other.level == one.level and other.i < one.i) then ahead = ahead + 1 end
    end
    one.fine = not format.subband_amplitude or ahead < (#beams == 4 and 5 or 3)
  end
  return sent
end

local function type2(bits, format, rank)
  for row = 0, format.max_rank - 1 do
    bits:level("M", width(2 * format.nr_beams - 1), { row = row }, function(code)
      return row < rank and string.format("%d non-zero", code + 1) or "no such layer"
    end)
  end
  bits.section = "wideband"
  local beams, sent = basis(bits, format, format.nr_beams), {}
  for row = 0, rank - 1 do
    for _, one in ipairs(type2_layer(bits, format, beams, row)) do sent[#sent + 1] = one end
  end
  each_subband(bits, format, function(subband)
    local function place(one) return coefficient({ subband = subband, row = one.row }, beams, one.i) end
    for _, one in ipairs(sent) do bits:level("i2,1", one.fine and width(format.phases) or 2, place(one), Bits.degrees) end
    for _, one in ipairs(sent) do
      if one.fine and format.subband_amplitude then bits:level("i2,2", 1, place(one), Bits.amplitude(1, 2)) end
    end
  end)
  return beams
end

--- For each layer, the set of its `count` delay taps.
local function delay_taps(bits, n3, rank, count)
  local windowed = n3 > 19
  local window = bits:index("i1,5", windowed and 2 * count or 1)
  local pool, taps = {}, {}
  for k = 0, (windowed and 2 * count or n3) - 1 do
    local tap = (k + (window > 0 and window - 2 * count or 0)) % n3
    if tap > 0 then pool[#pool + 1] = tap end
  end
  table.sort(pool)
  for row = 0, rank - 1 do
    local places, field = subset(bits, "i1,6", #pool, count - 1, { row = row })
    taps[row], field.meaning = { [0] = true }, "taps 0"
    for _, at in ipairs(places) do
      taps[row][pool[at + 1]], field.meaning = true, string.format("%s %d", field.meaning, pool[at + 1])
    end
  end
  return taps
end

--- Every cell, by tap in the order 0, −1, 1, −2, …, then by coefficient, then by layer (TS 38.214, 5.2.3).
local function by_priority(n3, rank, taps, beams)
  local cells = {}
  for priority = 0, n3 - 1 do
    local tap = priority % 2 == 1 and n3 - math.ceil(priority / 2) or math.floor(priority / 2)
    for i = 0, 2 * #beams - 1 do
      for row = 0, rank - 1 do
        if taps[row][tap] then cells[#cells + 1] = coefficient({ row = row, tap = tap, i = i }, beams, i) end
      end
    end
  end
  return cells
end

--- The bitmap comes last, so only now is it known where the fields before it belong.
local function place_coefficients(cells, heads, amplitudes, phases)
  local function copy(cell, field)
    if not field then error("The bitmap has more non-zero coefficients than part 1", 0) end
    field.row, field.polarization, field.beam, field.tap = cell.row, cell.polarization, cell.beam, cell.tap
  end
  local seen, sent = 0, 0
  for _, cell in ipairs(cells) do
    if cell.code == 1 then
      local head = heads[cell.row + 1]
      if cell.tap == 0 and head.strongest.code == (#heads > 1 and cell.i or seen) then
        copy(cell, head.strongest)
        head.other.polarization = 1 - cell.polarization
      else
        sent = sent + 1
        copy(cell, amplitudes[sent])
        copy(cell, phases[sent])
      end
      seen = seen + 1
    end
  end
end

local function etype2(bits, format, rank)
  local combination, n3 = COMBINATIONS[format.combination], format.subbands
  local function tap_count(layers) return math.ceil(combination[layers < 3 and 2 or 3] * n3 / format.per_subband) end
  local k0 = math.ceil(combination[4] * 2 * combination[1] * tap_count(1))
  local code, field = bits:index("KNZ", k0 * math.min(format.max_rank, 2))
  local non_zero, heads = code + 1, {}
  field.meaning = string.format("%d non-zero", non_zero)
  bits.section = "group0"
  local beams = basis(bits, format, combination[1])
  for row = 0, rank - 1 do
    heads[row + 1] = { strongest = select(2, bits:index("i1,8", rank > 1 and 2 * #beams or non_zero, { row = row })) }
  end
  bits.section = "group1"
  for l, head in ipairs(heads) do head.other = select(2, bits:level("i2,3", 4, { row = l - 1 }, Bits.amplitude(15, 4))) end
  local cells = by_priority(n3, rank, delay_taps(bits, n3, rank, tap_count(rank)), beams)
  local sent = { math.max(0, math.ceil(non_zero / 2) - rank), non_zero - rank }
  local bitmap = { [0] = 0, #cells - math.floor(non_zero / 2), #cells }
  local amplitudes, phases = {}, {}
  for group = 1, 2 do
    bits.section = "group" .. group
    for at = #amplitudes + 1, sent[group] do amplitudes[at] = select(2, bits:level("i2,4", 3, {}, Bits.amplitude(7, 2))) end
    for at = #phases + 1, sent[group] do phases[at] = select(2, bits:level("i2,5", 4, {}, Bits.degrees)) end
    for at = bitmap[group - 1] + 1, bitmap[group] do bits:read("i1,7", 1, cells[at]) end
  end
  place_coefficients(cells, heads, amplitudes, phases)
  return beams
end

--- A reader that returns the rank and the beams.
local function with_gains(pmi)
  return function(bits, format)
    bits.section = "part1"
    local code, field = bits:index("RI", format.max_rank)
    field.meaning = string.format("rank %d", code + 1)
    local beams = pmi(bits, format, code + 1)
    bits.section = "gains"
    for row = 0, code do
      bits:level("norm", format.norm_bits, { row = row }, Bits.norm(format.unit))
      for subband = 0, format.subbands - 1 do
        bits:level("gain", 3, { subband = subband, row = row }, Bits.amplitude(0, 2))
      end
    end
    return code + 1, beams
  end
end

return { type1 = with_gains(type1), type2 = with_gains(type2), etype2 = with_gains(etype2) }
