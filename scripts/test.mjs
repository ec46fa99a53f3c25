import { existsSync, readdirSync, statSync } from 'node:fs';
import { join, relative, sep } from 'node:path';
import { parseArgs } from 'node:util';
import { ensureDependencies } from './lib/dependencies.mjs';
import { argumentPath, root } from './lib/project.mjs';
import { main } from './lib/terminal.mjs';

const SUITES = ['unit', 'editor', 'ui'];
const STAGE_NAMES = ['lint', ...SUITES];
const USAGE = `Usage: npm test -- [${STAGE_NAMES.join(' | ')} | FILE | FOLDER]... [--grep PATTERN] [--bail]`;
const OPTIONS = { grep: { type: 'string', short: 'g' }, bail: { type: 'boolean' }, help: { type: 'boolean' } };

function testFiles(path) {
  if (!existsSync(path)) return [];
  if (statSync(path).isFile()) return [path];
  const names = readdirSync(path, { recursive: true }).filter((name) => name.endsWith('.test.ts'));
  return names.sort().map((name) => join(path, name));
}

/** The stage that a word of the command line asks for, and its test files. */
function select(word) {
  if (STAGE_NAMES.includes(word)) return { stage: word, files: testFiles(join(root, 'test', word)) };
  const path = argumentPath(word);
  const [stage] = relative(join(root, 'test'), path).split(sep);
  if (SUITES.includes(stage) && existsSync(path)) return { stage, files: testFiles(path) };
  throw new Error(`"${word}" is neither a stage nor a test file or folder.\n${USAGE}`);
}

async function runStage(name, files, options) {
  console.log(`\n== ${name} ==`);
  const { STAGES } = await import('./lib/stages.mjs');
  try {
    if (name === 'lint') return await STAGES.lint();
    if (files.length === 0) throw new Error('There are no test files.');
    const counts = await STAGES[name](files, options);
    // A pattern may well match in one suite only.
    if (counts.passes + counts.failures === 0 && !options.grep) throw new Error('No test ran.');
    return counts;
  } catch (error) {
    console.error(error.message);
    return { passes: 0, failures: 1 };
  }
}

main(async () => {
  const { values: options, positionals } = parseArgs({ options: OPTIONS, allowPositionals: true });
  if (options.help) return console.log(USAGE);
  const selections = (positionals.length > 0 ? positionals : options.grep ? SUITES : STAGE_NAMES).map(select);
  await ensureDependencies();

  const summary = [];
  let passed = 0;
  let failed = 0;
  for (const name of STAGE_NAMES) {
    const selected = selections.filter(({ stage }) => stage === name);
    if (selected.length === 0 || (options.bail && failed > 0)) continue;
    const { passes, failures } = await runStage(name, [...new Set(selected.flatMap(({ files }) => files))], options);
    summary.push(`${name} ${failures === 0 ? 'ok' : 'FAILED'}`);
    passed += passes;
    failed += failures;
  }
  if (options.grep && passed + failed === 0) {
    summary.push(`but no test matches "${options.grep}"`);
    failed++;
  }
  console.log(`\n${summary.join(', ')}\n${passed} passed, ${failed} failed`);
  process.exitCode = failed === 0 ? 0 : 1;
});
