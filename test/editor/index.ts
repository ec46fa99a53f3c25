import Mocha from 'mocha';
import options from '../../.mocharc.json';

/** Runs in the extension host. The test files are part of this bundle, so they come as functions that load them. */
export async function run(files: Record<string, () => void>) {
  const mocha = new Mocha({
    timeout: options.timeout,
    forbidOnly: options['forbid-only'],
    forbidPending: options['forbid-pending'],
    slow: 2000,
    ...JSON.parse(process.env.CONFLICT_SLIDES_MOCHA ?? '{}'),
  });
  Mocha.reporters.Base.consoleLog = console.log;
  for (const [path, load] of Object.entries(files)) {
    mocha.suite.emit('pre-require', globalThis, path, mocha);
    load();
  }
  return new Promise((resolve) => {
    const runner = mocha.run(() => resolve(runner.stats));
  });
}
