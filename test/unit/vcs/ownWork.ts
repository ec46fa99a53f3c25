import { workAtRisk } from '../../../src/jobs/discarded/workAtRisk';
import type { Repository } from '../../../src/vcs/repository';

/** Whether a question would warn that replacing the file discards the user's work. */
export async function isOwnWork(repository: Repository, path: string) {
  return (await workAtRisk({ repository, paths: [path] })).some(({ isOwn }) => isOwn);
}
