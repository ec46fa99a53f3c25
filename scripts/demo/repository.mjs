import { join } from 'node:path';
import { temporaryFolder } from '../lib/cleanup.mjs';
import { writeFiles } from '../lib/project.mjs';
import { run, start } from '../lib/processes.mjs';
import { ensureTools } from '../lib/tools.mjs';
import { demoFiles } from './files.mjs';

/** The file that shows the most, to open first. */
export const FIRST_FILE = 'src/cart.ts';

// The user's own configuration (conflict style, rerere, hooks, signing) must not change the demo, and a GIT_DIR
// inherited from a hook must not turn these commands on another repository.
const env = {
  ...Object.fromEntries(Object.keys(process.env).flatMap((name) => (name.startsWith('GIT_') ? [[name]] : []))),
  // Git for Windows knows this name too, and cannot open Node's `devNull`.
  GIT_CONFIG_GLOBAL: '/dev/null',
  GIT_CONFIG_NOSYSTEM: '1',
};

/** Makes a git repository that has stopped in `git merge coupons`, and returns its folder. It lasts as long as this process. */
export async function createDemoRepository() {
  await ensureTools('git');
  const cwd = join(temporaryFolder('conflict-slides-demo'), 'corner-shop');
  const git = (...args) => run('git', args, { cwd, env });
  async function commit(version, message) {
    writeFiles(cwd, demoFiles(version));
    await git('add', '--all');
    await git('commit', '--message', message);
  }

  await run('git', ['init', '--initial-branch=main', cwd], { env });
  await git('config', 'user.name', 'Demo');
  await git('config', 'user.email', 'demo@example.invalid');
  await commit('base', 'Add the cart and shipping');
  await git('switch', '--create', 'coupons');
  await commit('theirs', 'Accept coupon codes');
  await git('switch', 'main');
  await commit('ours', 'Charge sales tax');

  const merge = start('git', ['merge', 'coupons'], { cwd, env });
  if ((await merge.ended) !== 1) throw new Error(`The demo's merge did not stop on conflicts.\n${merge.output()}`);
  return cwd;
}
