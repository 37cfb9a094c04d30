import { type Command, Option } from 'commander';
import type { InspectOptions } from '../inspect/index.js';
import { integer, jsonOption, repeated } from '../options.js';

const VIEWS = ['message', 'totals', 'scenario', 'tshark', 'wireshark'];
const FILTERS = ['node', 'from', 'to', 'type', 'link', 'round', 'dropped'];

const EXAMPLES = `
A filter takes a list with commas, and can be repeated. A message must pass every filter given.

Examples:
  ecsi run --in-process --set rounds=3 --capture run.pcapng
  ecsi inspect run.pcapng --node ue3 --type report --round 0-2
  ecsi inspect run.pcapng --message 42
  ecsi inspect run.pcapng --totals --json
  ecsi inspect run.pcapng --wireshark
  ecsi inspect run.pcapng --tshark -- -V -c 20`;

function filter(flags: string, description: string): Option {
  return new Option(flags, description).argParser(repeated);
}

function view(flags: string, description: string, ...excluded: string[]): Option {
  const option = new Option(flags, description);
  return option.conflicts([...VIEWS.filter((name) => name !== option.attributeName()), ...excluded]);
}

export function register(program: Command): void {
  program
    .command('inspect')
    .description('read a capture: a list of its messages, one message in full, or totals')
    .argument('<capture>', 'a pcapng file from --capture or from the dashboard')
    .argument('[viewer-arguments...]', 'after --, passed on to tshark or Wireshark')
    .addOption(filter('--node <name>', 'from or to this node: bs0, ue3, central-unit, medium, or bs or ue for all'))
    .addOption(filter('--from <name>', 'from this node'))
    .addOption(filter('--to <name>', 'to this node'))
    .addOption(filter('--type <type>', 'of this type, such as report, forward or precoderUpdate'))
    .addOption(filter('--link <link>', 'on this link: uplink, downlink, backhaul or control'))
    .addOption(filter('--round <round>', 'sent in this round: 3, a range such as 2-5 or 10-, or acquisition'))
    .option('--dropped', 'that never arrived')
    .addOption(
      new Option('--limit <count>', 'list this many at most; totals still count all')
        .argParser(integer(0))
        .conflicts(VIEWS),
    )
    .addOption(
      view('-m, --message <frame>', 'show the message with this frame number in full', ...FILTERS).argParser(
        integer(1),
      ),
    )
    .option('--values', 'with --message, print every entry of its matrices')
    .addOption(view('--totals', 'print the totals alone'))
    .addOption(view('--scenario', 'print the scenario, which repeats the run', ...FILTERS))
    .addOption(view('--tshark', 'open the capture in tshark, with the schema loaded', ...FILTERS, 'json'))
    .addOption(view('--wireshark', 'open it in Wireshark', ...FILTERS, 'json'))
    .option('--print-command', 'with --tshark or --wireshark, print the command instead of running it')
    .addOption(jsonOption())
    .addHelpText('after', EXAMPLES)
    .action(async (capture: string, viewerArguments: string[], options: InspectOptions) => {
      const { inspect } = await import('../inspect/index.js');
      await inspect(capture, viewerArguments, options);
    });
}
