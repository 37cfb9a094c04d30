-- The fields of proto/ecsi/v1 that the dissector needs, by their numbers.
local messages = { PORT = 47000 }

local KINDS = { "csi", "ecsi", "tracked" }

--- The RunSettings of a runStart, or nil for any other message.
function messages.settings(envelope)
  local start = envelope:message(25)
  return start and start:message(1)
end

local function report_of(message)
  local links = {}
  for i, link in ipairs(message:list(4)) do
    links[i] = {
      offset = link.offset,
      length = link.length,
      bs = link:get(1) or 0,
      payload = link:get(2),
      state = link:get(3),
      base = link:get(4) or 0,
    }
  end
  return {
    offset = message.offset,
    length = message.length,
    ue = message:get(1) or 0,
    round = message:signed(2),
    kind = KINDS[message:get(3)] or "unknown",
    links = links,
    weights = message:get(5),
    streams = message:get(7),
    combiners = message:get(9),
    outside = message:get(10),
  }
end

--- The body if it is a report, or those that a forward or an iteration passes on.
function messages.reports(envelope)
  local forward, iteration = envelope:message(11), envelope:message(13)
  local reports = forward and forward:list(1) or iteration and iteration:list(2) or envelope:list(10)
  for i, message in ipairs(reports) do reports[i] = report_of(message) end
  return reports
end

local function codebook_of(settings, kind)
  local coding = settings:text(24)
  if kind == "ecsi" and coding ~= "plain" and coding ~= "differential" then return "plug-in " .. coding end
  return (kind == "csi" and settings:get(15) or settings:get(21)) and "lossless" or settings:text(37) or "paper"
end

--- What both ends agree on to read a report's payloads.
function messages.format(settings, report)
  local csi, tracked = report.kind == "csi", report.kind == "tracked"
  local subbands = settings:get(33) or 1
  local streams = report.streams or settings:get(5)
  local panel, nr = settings:message(34), settings:message(38)
  return {
    codebook = codebook_of(settings, report.kind),
    antennas = settings:get(3),
    subbands = tracked and 1 or subbands,
    taps = tracked and subbands or 1,
    streams = streams,
    rows = tracked and settings:get(4) or csi and not report.streams and settings:get(settings:get(15) and 4 or 17) or streams,
    beams = settings:get(16),
    amplitude_bits = settings:get(18),
    phase_bits = settings:get(19),
    norm_bits = settings:get(20),
    unit = math.sqrt((report.kind == "ecsi" and 1 or settings:double(9)) / settings:double(7)),
    max_rank = settings:get(17),
    panel_columns = panel and panel:get(2),
    panel_rows = panel and panel:get(3),
    nr_beams = nr and nr:get(1),
    phases = nr and nr:get(2),
    subband_amplitude = nr and nr:get(3) == 1,
    combination = nr and nr:get(4),
    per_subband = nr and nr:get(5),
  }
end

--- The same for its combiners: a row for each stream, over all of the UE's antennas.
function messages.combiner_format(settings, report)
  local format = messages.format(settings, report)
  format.rows, format.antennas, format.taps, format.dense = format.streams, settings:get(4), 1, true
  format.unit = 1 / math.sqrt(settings:double(9))
  return format
end

return messages
