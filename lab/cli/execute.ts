import { Command, CommanderError } from 'commander';
import { InputError, messageOf } from '../../shared/errors.js';
import { PACKAGE_VERSION } from '../../shared/package.js';

/** `ecsi`, without its commands. */
export function rootCommand(): Command {
  return new Command('ecsi')
    .description('A multi-cell MIMO network emulator for effective-CSI feedback')
    .version(PACKAGE_VERSION)
    .showHelpAfterError('(add --help for usage)')
    .exitOverride();
}

/** Runs this process's command line, and turns a failure into a message and an exit status. */
export async function execute(program: Command): Promise<void> {
  process.removeAllListeners('warning').on('warning', ({ message }) => console.error(`warning: ${message}`));

  // Nothing could be told of that, and the work must not end over it.
  process.stderr.on('error', () => {});

  // A reader that stops early, such as `head`, is no failure.
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code === 'EPIPE') process.exit();
    console.error(`error: Cannot write to standard output: ${error.message}`);
    process.exit(1);
  });

  try {
    await program.parseAsync();
  } catch (error) {
    if (error instanceof CommanderError) {
      process.exitCode = error.exitCode === 0 ? 0 : 2;
    } else {
      console.error(`error: ${messageOf(error)}`);
      if (process.env.ECSI_DEBUG) console.error(error);
      process.exitCode = error instanceof InputError ? 2 : 1;
    }
  }
}
