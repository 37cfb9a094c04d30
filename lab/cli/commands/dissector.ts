import type { Command } from 'commander';

const EXAMPLES = `
"ecsi inspect --tshark" and "--wireshark" load it without any installing, and --print-command prints their command.

Examples:
  ecsi dissector
  ecsi dissector --plugins-dir wireshark-plugins`;

export function register(program: Command): void {
  program
    .command('dissector')
    .description("print the path of the Wireshark dissector that names a report's fields, or install it")
    .option('--install', 'make Wireshark and tshark load it whenever they start')
    .option('--plugins-dir <DIR>', "install it there, in place of Wireshark's usual folder for personal plug-ins")
    .addHelpText('after', EXAMPLES)
    .action(async ({ install, pluginsDir }: { install?: boolean; pluginsDir?: string }) => {
      const { DISSECTOR, installDissector } = await import('../inspect/dissector.js');
      if (!install && pluginsDir === undefined) return console.log(DISSECTOR);
      console.log(`Wrote ${await installDissector(pluginsDir)}. Restart Wireshark. To uninstall, delete that file.`);
    });
}
