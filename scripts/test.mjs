import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join, relative, sep } from 'node:path';
import { parseArgs } from 'node:util';
import { ensureDependencies } from './lib/dependencies.mjs';
import { argumentPath, root } from './lib/project.mjs';
import { heldOutput, main, stopwatch } from './lib/terminal.mjs';
import { Unavailable } from './lib/tools.mjs';

const SUITES = ['unit', 'editor', 'ui'];
const STAGE_NAMES = ['lint', 'quick', ...SUITES, 'newest'];
/** All tests that start a version control tool, and those that need jj. */
const ON_NEWEST_TOOLS = [
  'unit/vcs',
  'unit/mergeTool.test.ts',
  'unit/markers/tools.test.ts',
  'unit/cli/review.test.ts',
  'unit/cli/rebase.test.ts',
  'newest',
];
/** What `oldest` runs, unless it is given stages or files. */
const ON_OLDEST_EDITOR = [['editor'], [join(root, 'test/ui/merge.test.ts'), 'by keys alone, in git']];
const USAGE = `Usage: npm test -- [oldest] [${STAGE_NAMES.join(' | ')} | FILE | FOLDER]... [--grep PATTERN] [--bail]`;
const OPTIONS = { grep: { type: 'string', short: 'g' }, bail: { type: 'boolean' }, help: { type: 'boolean' } };

function testFiles(path) {
  if (!existsSync(path)) return [];
  if (statSync(path).isFile()) return [path];
  const names = readdirSync(path, { recursive: true }).filter((name) => name.endsWith('.test.ts'));
  return names.sort().map((name) => join(path, name));
}

/** Whether a unit test file starts no version control tool, and is not about input of the greatest size. */
function isQuick(file) {
  const isSlowByName = /[/\\](vcs[/\\]|limits\.)/.test(relative(root, file));
  return (
    !isSlowByName && !/from '.*(child_process|\/repositories|\/mergeTool|\/tools)'/.test(readFileSync(file, 'utf8'))
  );
}

/** The stage that a word of the command line asks for, and its test files. */
function select(word) {
  if (word === 'quick') return { stage: word, files: testFiles(join(root, 'test/unit')).filter(isQuick) };
  if (word === 'newest')
    return { stage: word, files: ON_NEWEST_TOOLS.flatMap((path) => testFiles(join(root, 'test', path))) };
  if (STAGE_NAMES.includes(word)) return { stage: word, files: testFiles(join(root, 'test', word)) };
  const path = argumentPath(word);
  const [stage] = relative(join(root, 'test'), path).split(sep);
  if ([...SUITES, 'newest'].includes(stage) && existsSync(path)) return { stage, files: testFiles(path) };
  throw new Error(`"${word}" is neither a stage nor a test file or folder.\n${USAGE}`);
}

/** What the words of the command line select. `oldest` chooses the editor for the other words. */
function selectAll(words, grep) {
  const named = words.filter((word) => word !== 'oldest');
  if (named.length > 0) return named.map(select);
  if (words.length > 0) return ON_OLDEST_EDITOR.map(([word, title]) => ({ ...select(word), title }));
  return (grep ? SUITES : ['lint', ...SUITES]).map(select);
}

/** Installs what a stage needs. Gives the tools that stay `missing`, or the reason why it is `unavailable`. */
async function prepare(stage) {
  try {
    return { missing: (await stage.install?.()) ?? [] };
  } catch (error) {
    if (!(error instanceof Unavailable)) throw error;
    return { unavailable: error.message };
  }
}

async function runStage({ name, stage, files, title, missing, unavailable, output: { print } }, options) {
  print(`\n== ${name} ==\n`);
  if (unavailable) {
    print(`Not run. ${unavailable}\n`);
    return {};
  }
  try {
    if (name === 'lint') return await stage.run(files, { print });
    if (files.length === 0) throw new Error('There are no test files.');
    const counts = await stage.run(files, { grep: title, ...options, missing, print });
    // A pattern may well match in one suite only.
    if (counts.tests + counts.failures === 0 && !options.grep) throw new Error('No test ran.');
    return counts;
  } catch (error) {
    print(`${error.message}\n`);
    return { failures: 1 };
  }
}

function describeResult({ name, unavailable, missing, failures, pending, time }) {
  if (unavailable) return `${name} NOT RUN`;
  const notRun = pending > 0 ? `; ${pending} NOT RUN for lack of ${missing.join(', ')}` : '';
  return `${name} ${failures === 0 ? 'ok' : 'FAILED'} (${time}${notRun})`;
}

/**
 * Runs the stages and shows their output in order. The longest one, which leaves a core idle much of the time, runs
 * beside the others.
 */
async function runStages(jobs, options) {
  const run = async (job) => {
    const elapsed = stopwatch();
    return { ...job, passes: 0, failures: 0, pending: 0, ...(await runStage(job, options)), time: elapsed() };
  };
  const longest = jobs.find(({ name }) => name === 'editor') ?? jobs[0];
  const beside = options.bail || availableParallelism() < 2 ? undefined : run(longest);
  const results = [];
  let shown = Promise.resolve();
  for (const job of jobs) {
    const isBeside = beside && job === longest;
    const result = isBeside ? beside : run(job);
    results.push(result);
    shown = shown.then(job.output.release).then(() => result);
    if (!isBeside && (await result).failures > 0 && options.bail) break;
  }
  await shown;
  return Promise.all(results);
}

main(async () => {
  const elapsed = stopwatch();
  const { values: options, positionals } = parseArgs({ options: OPTIONS, allowPositionals: true });
  if (options.help) return console.log(USAGE);
  const selections = selectAll(positionals, options.grep);
  if (positionals.includes('oldest')) process.env.CONFLICT_SLIDES_OLDEST = '1';
  await ensureDependencies();
  const { STAGES } = await import('./lib/stages.mjs');

  const jobs = [];
  for (const name of STAGE_NAMES) {
    const selected = selections.filter(({ stage }) => stage === name);
    if (selected.length === 0) continue;
    const files = [...new Set(selected.flatMap(({ files }) => files))];
    const [{ title }] = selected;
    jobs.push({ name, stage: STAGES[name], files, title, output: heldOutput(), ...(await prepare(STAGES[name])) });
  }
  const results = await runStages(jobs, options);

  const summary = results.map(describeResult);
  const total = (count) => results.reduce((sum, result) => sum + result[count], 0);
  const [passed, skipped] = [total('passes'), total('pending')];
  let failed = total('failures');
  if (options.grep && passed + failed + skipped === 0) {
    summary.push(`but no test matches "${options.grep}"`);
    failed++;
  }
  // Whoever names a stage relies on its having run.
  if (positionals.length > 0) failed += results.filter(({ unavailable }) => unavailable).length;
  console.log(`\n${summary.join(', ')}; ${elapsed()} in all`);
  console.log(`${passed} passed, ${failed} failed${skipped > 0 ? `, ${skipped} skipped` : ''}`);
  process.exitCode = failed === 0 ? 0 : 1;
});
