-- The fields of proto/ecsi/v1 that the dissector needs, by their numbers.
local messages = { PORT = 47000 }

local KINDS = { "csi", "ecsi" }

--- The RunSettings of a runStart, or nil for any other message.
function messages.settings(envelope)
  local start = envelope:message(25)
  return start and start:message(1)
end

local function report_of(message)
  local links = {}
  for i, link in ipairs(message:list(4)) do
    links[i] = { offset = link.offset, length = link.length, bs = link:get(1) or 0, payload = link:get(2) }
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
  }
end

--- The body if it is a report, or those that a forward or an iteration passes on.
function messages.reports(envelope)
  local forward, iteration = envelope:message(11), envelope:message(13)
  local reports = forward and forward:list(1) or iteration and iteration:list(2) or envelope:list(10)
  for i, message in ipairs(reports) do reports[i] = report_of(message) end
  return reports
end

local function codebook_of(settings, csi)
  local coding = settings:text(24)
  if not csi and coding ~= "plain" and coding ~= "differential" then return "plug-in " .. coding end
  return (csi and settings:get(15) or settings:get(21)) and "lossless" or settings:text(37) or "paper"
end

--- What both ends agree on to read a report's payloads.
function messages.format(settings, report)
  local csi = report.kind == "csi"
  local streams = report.streams or settings:get(5)
  local panel, nr = settings:message(34), settings:message(38)
  return {
    codebook = codebook_of(settings, csi),
    antennas = settings:get(3),
    subbands = settings:get(33) or 1,
    streams = streams,
    rows = csi and not report.streams and settings:get(settings:get(15) and 4 or 17) or streams,
    beams = settings:get(16),
    amplitude_bits = settings:get(18),
    phase_bits = settings:get(19),
    norm_bits = settings:get(20),
    unit = math.sqrt((csi and settings:double(9) or 1) / settings:double(7)),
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

return messages
