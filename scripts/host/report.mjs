import { writeFileSync } from 'node:fs';
import { runFiles } from './run-files.mjs';

/** Runs an entry file's `run` inside the extension host, and records its value or its error. */
export async function report(run, files) {
  const { heartbeat, outcome } = runFiles();
  const beat = () => writeFileSync(heartbeat, '');
  const beating = setInterval(beat, 1000);
  beat();
  try {
    writeFileSync(outcome, JSON.stringify({ value: await run(files) }));
  } catch (error) {
    writeFileSync(outcome, JSON.stringify({ error: error?.stack ?? String(error) }));
  } finally {
    clearInterval(beating);
  }
}
