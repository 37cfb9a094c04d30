// A precoder that weighs the interference which a BS causes in other cells by options.leakage.
// At 0 it ignores the other cells, and at 1 it is the built-in MMSE precoder.
//
//   ecsi sweep --plugin leakage.mjs --set precoding.design=leakage --vary options.leakage=0,0.1,1,10
import { mmsePrecoders } from 'ecsi-emulator';

function leakage(known, antennas, powerW, { leakage: factor = 0.5 }) {
  const weighed = known.map((ue) => (ue.own ? ue : { ...ue, weights: ue.weights.map((weight) => factor * weight) }));
  return mmsePrecoders(weighed, antennas, powerW);
}

export default { precoders: { leakage } };
