import { Session } from 'node:inspector/promises';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const BUNDLES = join(process.env.CONFLICT_SLIDES_ROOT!, 'dist');
const session = new Session();
session.connect();

/**
 * Samples the extension host during `work`. `own` is the time with the extension on the stack, VS Code's API included,
 * and `longestOwn` the most of that in one stretch. `longest` is the longest stretch that the host was busy with anything.
 */
export async function profile(work: () => Promise<unknown>, name?: string) {
  await session.post('Profiler.enable');
  await session.post('Profiler.setSamplingInterval', { interval: 200 });
  await session.post('Profiler.start');
  const ticks = [process.hrtime.bigint()];
  const ticking = setInterval(() => ticks.push(process.hrtime.bigint()), 5);
  await work();
  clearInterval(ticking);
  const { profile: result } = await session.post('Profiler.stop');
  if (name && process.env.CONFLICT_SLIDES_PROFILES) {
    mkdirSync(process.env.CONFLICT_SLIDES_PROFILES, { recursive: true });
    writeFileSync(join(process.env.CONFLICT_SLIDES_PROFILES, `${name}.cpuprofile`), JSON.stringify(result));
  }

  const ours = new Set<number>();
  for (const { id, callFrame, children = [] } of result.nodes) {
    if (callFrame.url.includes(BUNDLES)) ours.add(id);
    if (ours.has(id)) children.forEach((child) => ours.add(child));
  }
  const ownBetweenTicks = ticks.map(() => 0);
  let [now, tick] = [result.startTime, 0];
  const { samples = [], timeDeltas = [] } = result;
  samples.forEach((id, index) => {
    now += timeDeltas[index];
    while (tick + 1 < ticks.length && Number(ticks[tick + 1] / 1000n) < now) tick++;
    if (ours.has(id)) ownBetweenTicks[tick] += timeDeltas[index] / 1000;
  });
  const gaps = ticks.slice(1).map((end, index) => Number(end - ticks[index]) / 1e6);
  return {
    own: ownBetweenTicks.reduce((sum, part) => sum + part, 0),
    longestOwn: Math.max(...ownBetweenTicks),
    longest: Math.max(...gaps),
  };
}

export async function megabytesInUse() {
  await session.post('HeapProfiler.collectGarbage');
  return process.memoryUsage().heapUsed / 1e6;
}
