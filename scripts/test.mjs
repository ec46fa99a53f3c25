import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join, relative, sep } from 'node:path';
import { parseArgs } from 'node:util';
import { ensureDependencies } from './lib/dependencies.mjs';
import { argumentPath, root } from './lib/project.mjs';
import { heldOutput, main, stopwatch } from './lib/terminal.mjs';

const SUITES = ['unit', 'editor', 'ui'];
const STAGE_NAMES = ['lint', 'quick', ...SUITES, 'newest'];
/** All tests that start a version control tool, and those that need jj. */
const ON_NEWEST_TOOLS = ['unit/vcs', 'unit/mergeTool.test.ts', 'unit/markers/tools.test.ts', 'newest'];
const USAGE = `Usage: npm test -- [${STAGE_NAMES.join(' | ')} | FILE | FOLDER]... [--grep PATTERN] [--bail]`;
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

async function runStage({ name, stage, files, output: { print } }, options) {
  print(`\n== ${name} ==\n`);
  try {
    if (name === 'lint') return await stage.run(files, { print });
    if (files.length === 0) throw new Error('There are no test files.');
    const counts = await stage.run(files, { ...options, print });
    // A pattern may well match in one suite only.
    if (counts.passes + counts.failures === 0 && !options.grep) throw new Error('No test ran.');
    return counts;
  } catch (error) {
    print(`${error.message}\n`);
    return { passes: 0, failures: 1 };
  }
}

/**
 * Runs the stages and shows their output in order. The longest one, which leaves a core idle much of the time, runs
 * beside the others.
 */
async function runStages(jobs, options) {
  const run = async (job) => {
    const elapsed = stopwatch();
    return { name: job.name, ...(await runStage(job, options)), time: elapsed() };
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
  const selections = (positionals.length > 0 ? positionals : options.grep ? SUITES : ['lint', ...SUITES]).map(select);
  await ensureDependencies();
  const { STAGES } = await import('./lib/stages.mjs');

  const jobs = [];
  for (const name of STAGE_NAMES) {
    const selected = selections.filter(({ stage }) => stage === name);
    if (selected.length === 0) continue;
    await STAGES[name].install?.();
    const files = [...new Set(selected.flatMap(({ files }) => files))];
    jobs.push({ name, stage: STAGES[name], files, output: heldOutput() });
  }
  const results = await runStages(jobs, options);

  const summary = results.map(({ name, failures, time }) => `${name} ${failures === 0 ? 'ok' : 'FAILED'} (${time})`);
  const total = (count) => results.reduce((sum, result) => sum + result[count], 0);
  const passed = total('passes');
  let failed = total('failures');
  if (options.grep && passed + failed === 0) {
    summary.push(`but no test matches "${options.grep}"`);
    failed++;
  }
  console.log(`\n${summary.join(', ')}; ${elapsed()} in all\n${passed} passed, ${failed} failed`);
  process.exitCode = failed === 0 ? 0 : 1;
});
