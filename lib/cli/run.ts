import { type Command, CommanderError } from 'commander';
import { complain, UsageError } from './terminal';

const exitCodes = { failure: 1, usage: 2 };

/** Scripts for LTFAT's program may give a switch a value, as in `--verbose=true`. */
function withoutSwitchValues(args: readonly string[]): string[] {
  return args.flatMap((arg) => {
    const [, name, value] = /^(--pedanticsearch|--verbose)=(true|false)$/i.exec(arg) ?? [];
    if (!name) return arg;
    return value.toLowerCase() === 'true' ? name : [];
  });
}

function exitCodeOf(error: unknown): number {
  // Commander has said what is wrong, or has shown the help that was asked for.
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : exitCodes.usage;
  // A reader such as `head` that has seen enough is no cause for a message.
  if ((error as NodeJS.ErrnoException).code !== 'EPIPE') {
    complain(error instanceof Error ? error.message : String(error));
  }
  return error instanceof UsageError ? exitCodes.usage : exitCodes.failure;
}

/** Commander and the console write without waiting, so their failures come only as events. */
function watchStandardStreams(): (error: unknown) => void {
  let hasFailed = false;
  const fail = (error: unknown) => {
    if (!hasFailed) process.exitCode = exitCodeOf(error);
    hasFailed ||= Boolean(process.exitCode);
  };
  // Later, so that a write that is waited for reports its own failure, with the name.
  process.stdout.on('error', (error) => setImmediate(fail, error));
  // Nobody is left to tell.
  process.stderr.on('error', () => {});
  return fail;
}

/** Runs a command on the process's arguments, and turns any failure into a line and a code. */
export async function run(program: Command): Promise<void> {
  for (const command of [program, ...program.commands]) {
    command.exitOverride().configureOutput({
      outputError: (message) =>
        complain(
          message
            .replace(/^error: /, '')
            .trim()
            .replace('\n', ' '),
        ),
    });
  }
  const fail = watchStandardStreams();
  try {
    await program.parseAsync(withoutSwitchValues(process.argv.slice(2)), { from: 'user' });
  } catch (error) {
    fail(error);
  }
}
