// Scenario keys in words, for the axes and legends of plots. It runs in a browser.
import { SCENARIO_KEYS } from './keys.js';

/** Where a key's own name, spelled out, would not say what it is. */
const TITLES = new Map(
  Object.entries({
    'bs.count': 'Number of BSs',
    'bs.antennas': 'Antennas of each BS',
    'ue.count': 'Number of UEs',
    'ue.antennas': 'Antennas of each UE',
    'ue.streams': 'Streams of each UE',
    'ue.chooseStreams': 'UEs choose their streams',
    'ue.serving': 'Serving BSs',
    'band.subbands': 'Number of subbands',
    'band.subbandMhz': 'Width of a subband',
    'channel.halfWidthDeg': 'Half-width of the angular spread',
    'channel.delaySpreadNs': 'Delay spread',
    'channel.ues': "The file's UEs",
    'channel.paths': 'Number of paths',
    'channel.carrierGhz': 'Carrier frequency',
    'channel.lossAt1mDb': 'Path loss at 1 m',
    'channel.lossExponent': 'Path loss exponent',
    'layout.sites': 'Number of sites',
    'layout.uesPerSector': 'UEs per sector',
    'layout.wall': 'Wall model',
    'timing.chooseSlowdown': 'Choose the slowdown',
    'layout.wraparound': 'Wrap-around',
    'layout.indoorShare': 'Share of indoor UEs',
    'layout.siteDistanceM': 'Distance between sites',
    'pilots.csiRsLength': 'CSI-RS length',
    'pilots.csiRsPeriod': 'CSI-RS period',
    'pilots.csiRs': 'CSI-RS',
    'pilots.dmrsLength': 'DM-RS length',
    'pilots.srsLength': 'SRS length',
    'pilots.ideal': 'Ideal pilots',
    'feedback.beams': 'Reported beams',
    'feedback.rank': 'Rank of the CSI report',
    'feedback.amplitudeBits': 'Amplitude resolution',
    'feedback.phaseBits': 'Phase resolution',
    'feedback.normBits': 'Normalization resolution',
    'feedback.interferers': 'Reported interferers',
    'feedback.whiten': 'Whitened reports',
    'feedback.lossless': 'Lossless feedback',
    'feedback.differential': 'Differential feedback',
    'feedback.codebook': 'Codebook',
    'feedback.nr.beams': 'Type II beams',
    'feedback.nr.phases': 'Type II phases',
    'feedback.nr.subbandAmplitude': 'Type II subband amplitudes',
    'feedback.nr.precodersPerSubband': 'Precoders per subband',
    'feedback.reacquirePeriod': 'Time between CSI reports',
    'feedback.nr.combination': 'Parameter combination',
    'precoding.design': 'Precoder',
    'precoding.fullPower': 'Full power',
    'precoding.weighted': 'Weighted streams',
    'precoding.csiIterations': 'Iterations of the CSI design',
    'precoding.start': 'First precoders',
    'precoding.acquisition': 'CSI acquisition',
    'timing.roundMs': 'Length of a round',
    'tracking.dopplerHz': 'Assumed Doppler shift',
    'backhaul.loss': 'Backhaul loss probability',
    'uplink.loss': 'Uplink loss probability',
  }),
);

const UNIT_SUFFIX = /(Dbm|Db|Ms|Ns|Kmh|Ghz|Mhz|Hz|Mbps|Deg|Lambda|M)$/;

/** `ue.speedKmh` is "UE speed" in km/h. An option of a plug-in keeps the name that its author gave it. */
export function keyInWords(key: string): { title: string; unit?: string } {
  if (key.startsWith('options.')) return { title: key.slice('options.'.length) };
  const [list, field] = key.split(/\[\d+\]\./);
  const definition = SCENARIO_KEYS.find((each) => each.key === list);
  const unit = (field ? definition?.fields?.find((each) => each.key === field) : definition)?.unit;
  const spelled = (unit ? key.replace(UNIT_SUFFIX, '') : key)
    .replace(/s?\[(\d+)\]/, ' $1')
    .replace(/\.|(?=[A-Z])/g, ' ')
    .toLowerCase()
    .replace(/^(bs|ue)\b|^./, (start) => start.toUpperCase());
  return { title: TITLES.get(key) ?? spelled, unit };
}

/** As in "Backhaul latency (ms)". */
export function axisTitle(key: string): string {
  const { title, unit } = keyInWords(key);
  return unit ? `${title} (${unit})` : title;
}
