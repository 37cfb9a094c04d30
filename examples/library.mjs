// A tour of the library: a run, a sweep, one report's way through the codebook, a precoder and the error analysis.
import {
  decodeReport,
  encodeReport,
  errorOverSnr,
  expandBeams,
  mmsePrecoders,
  normSquared,
  randomStream,
  reportBits,
  runScenario,
  runSweep,
  strongestBeams,
} from 'ecsi-emulator';

const { rounds } = await runScenario({ scheme: 'ecsi-ic', rounds: 5 });
for (const { round, sumRate, feedbackBits } of rounds) {
  console.log(`round ${round}: ${sumRate.toFixed(1)} bit/s/Hz after ${feedbackBits} bits`);
}

const { points } = await runSweep({ vary: { 'feedback.beams': [4, 8] }, drops: 10 });
for (const { values, meanSumRate, ci95 } of points) {
  console.log(`${values['feedback.beams']} beams: ${meanSumRate.toFixed(1)} ± ${ci95?.toFixed(1)} bit/s/Hz`);
}

const format = {
  antennas: 32,
  beams: 8,
  rows: 4,
  amplitudeBits: 4,
  phaseBits: 4,
  normBits: 8,
  unit: 1,
  lossless: false,
};
const effective = randomStream(1, 0, 'example', 0, 0).complexNormal(format.rows, format.antennas);
const payload = encodeReport(strongestBeams(effective, format.beams), format);
const channels = expandBeams(decodeReport(payload, format), format.antennas);
const precoders = mmsePrecoders([{ channels, own: true }], format.antennas, 0.1);
console.log(`a report of ${reportBits(format)} bits gives precoders of ${normSquared(precoders).toFixed(3)} W`);

const [{ csi, ecsi }] = errorOverSnr({ snrsDb: [30], combiner: 'whole', drops: 20 }).points;
const [csiDb, ecsiDb] = [csi, ecsi].map(({ analytic }) => (10 * Math.log10(analytic.total)).toFixed(1));
console.log(`effective-channel error at 30 dB: CSI ${csiDb} dB, ECSI ${ecsiDb} dB`);
