// Runs the large network with the given number of UEs, in a process of its own so that its peak memory is its own.
import { runInProcess } from '../services/experiments/in-process.js';
import { largeScenario } from './large.js';

const scenario = await largeScenario(Number(process.argv[2]));
const startMs = performance.now();
runInProcess({ scenario });
console.log((performance.now() - startMs) / 1e3);
