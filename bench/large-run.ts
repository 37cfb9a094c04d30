// Runs the scenario given as JSON, in a process of its own so that its peak memory is its own.
import { runInProcess } from '../lab/run/in-process.js';
import { resolveScenario } from '../shared/files/scenario/index.js';

const [warmUp, scenario] = process.argv.slice(2).map((json) => resolveScenario(JSON.parse(json)));
// The first run compiles the code, which would hide the growth.
runInProcess({ scenario: warmUp });
const before = process.cpuUsage();
runInProcess({ scenario });
const { user, system } = process.cpuUsage(before);
console.log((user + system) / 1e6);
