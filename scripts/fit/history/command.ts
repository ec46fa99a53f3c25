import { parseArgs, type ParseArgsConfig } from 'node:util';

type Options = NonNullable<ParseArgsConfig['options']>;

/** Runs a script that takes one or more sources of cases, and reports a failure in one line. */
export function runCommand(
  usage: string,
  options: Options,
  run: (sources: string[], values: Record<string, unknown>) => void,
): void {
  try {
    const { positionals, values } = parseArgs({ options, allowPositionals: true });
    if (positionals.length === 0) throw new Error(`Usage: ${usage}`);
    run(positionals, values);
  } catch (error) {
    console.error((error as Error).message);
    process.exitCode = 1;
  }
}
