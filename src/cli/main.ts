// The command `conflict-slides`. The build makes it one file, dist/cli.js.
import { version } from '../../package.json';
import { HELP, type Options, readArguments, usageError } from './arguments';
import { list, resolve, show } from './conflicts';
import { review } from './review';
import { plain, print, showProgress } from './terminal';

interface CliCommand {
  /** Gives the exit code, unless that is 0. */
  run(words: string[], options: Options): Promise<number | void>;
  mostWords: number;
  options: (keyof Options)[];
}

const COMMANDS = new Map<string, CliCommand>([
  ['review', { run: review, mostWords: 1, options: ['json', 'fail-on', 'rebase', 'ours', 'theirs', 'base'] }],
  ['list', { run: list, mostWords: 0, options: ['json'] }],
  ['show', { run: show, mostWords: 2, options: ['json'] }],
  ['resolve', { run: resolve, mostWords: 1, options: ['json', 'id', 'slide', 'stdin'] }],
]);

async function main(): Promise<number | void> {
  const { words: all, options } = readArguments(process.argv.slice(2));
  const [name = '', ...words] = all;
  if (options.help || name === 'help') return print([HELP]);
  if (options.version) return print([version]);
  const command = COMMANDS.get(name);
  if (!command)
    throw usageError(name ? `There is no command "${name}".` : 'Name a command: review, list, show or resolve.');
  const foreign = Object.keys(options).find((option) => !command.options.includes(option as keyof Options));
  if (foreign) throw usageError(`${name} has no option --${foreign}.`);
  if (words.length > command.mostWords) throw usageError(`${name} has no use for "${words[command.mostWords]}".`);
  return command.run(words, options);
}

function fail(error: unknown): void {
  const message = error instanceof Error ? error.message : String(error);
  showProgress('');
  print([`conflict-slides: ${plain(message.trim().replace(/\s*\n\s*/g, ' '))}`], process.stderr);
  process.exitCode = 2;
}

// A reader such as `head` may leave before the end.
process.stdout.on('error', (error: NodeJS.ErrnoException) => error.code === 'EPIPE' || fail(error));
main().then((code) => (process.exitCode ??= code ?? 0), fail);
