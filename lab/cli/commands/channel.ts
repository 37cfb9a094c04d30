import type { Command } from 'commander';

export function register(program: Command): void {
  program
    .command('channel')
    .description('work with channel files')
    .command('info')
    .description("list a channel file's variables with shape, type and mean power, and suggest scenario keys")
    .argument('<file>', 'an .npy, .npz, MAT, HDF5, CSV or Octave text file')
    .option('--json', 'print the list as JSON')
    .action(async (file: string, options: { json?: boolean }) => {
      const { formatChannelFileInfo, inspectChannelFile } = await import(
        '../../../shared/files/channel-file/suggest/info.js'
      );
      const info = await inspectChannelFile(file);
      process.stdout.write(options.json ? `${JSON.stringify(info, null, 2)}\n` : formatChannelFileInfo(info));
    });
}
