// Runs the large network with the given number of UEs, in a process of its own so that its peak memory is its own.
import { runInProcess } from '../lab/run/in-process.js';
import { largeScenario } from './large.js';

const scenario = await largeScenario(Number(process.argv[2]));
// The first run compiles the code, which would hide the growth.
runInProcess({ scenario });
const before = process.cpuUsage();
runInProcess({ scenario });
const { user, system } = process.cpuUsage(before);
console.log((user + system) / 1e6);
