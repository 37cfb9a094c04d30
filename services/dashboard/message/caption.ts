import { counted } from '../../../shared/files/scenario/schema/wording.js';
import type { LinkDescription, ReportDescription } from '../../../shared/network/protocol/describe.js';
import { roundName } from '../format.js';

/** More weights than these stand only in the table of bits. */
const MOST_WEIGHTS = 8;

export interface LinkProps {
  report: ReportDescription;
  link: LinkDescription;
}

function layoutText({ report, link: { coding, pmi, beams, magnitudes } }: LinkProps): string {
  if (coding) return `coded by the plug-in ${coding}`;
  if (pmi) return `${pmi.codebook}, rank ${pmi.rank}, PMI of ${pmi.bits} bits`;
  const columns = report.kind === 'tracked' && report.subbands ? 'pairs of delay and beam' : 'beams';
  return report.lossless ? 'lossless' : `${beams.length} of ${magnitudes[0].length} ${columns}`;
}

/** What kind of report this is, in words. */
export function reportCaption({ report, link }: LinkProps): string {
  const { kind, ue, round, subbands, streams, weights } = report;
  const { differential, coding } = link;
  const [name, builds, starts] =
    kind === 'tracked'
      ? ['Tracked CSI', 'corrects the prediction from', 'starts a new track']
      : [kind.toUpperCase(), 'adds to the sum of', 'starts a new sum'];
  return [
    `${name} of ue${ue} on bs${link.bs}, ${roundName(round)}`,
    layoutText({ report, link }),
    subbands && counted(subbands, 'subband'),
    streams && `${counted(streams.count, 'stream')} chosen`,
    differential && !coding && (differential.base > 0 ? `${builds} ${roundName(differential.base - 1)}` : starts),
    weights && weights.length <= MOST_WEIGHTS && `weights ${weights.map(({ value }) => value).join(', ')}`,
  ]
    .filter(Boolean)
    .join(' · ');
}
