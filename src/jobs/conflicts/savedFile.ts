import { access, constants, open, readFile, rename, rm, stat } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { ifPresent } from '../../vcs/disk';
import { MAX_TEXT_BYTES } from '../../vcs/repository';

export async function readSavedFile(path: string): Promise<Buffer> {
  const status = await ifPresent(stat(path));
  if (!status?.isFile()) throw new Error(`${path} ${status ? 'is not a file' : 'does not exist'}.`);
  if (status.size > MAX_TEXT_BYTES) throw new Error(`${path} is over ${MAX_TEXT_BYTES / 2 ** 20} MiB.`);
  return readFile(path);
}

/** Replaces a file in one step, if it still holds `before`. The temporary file also keeps a second writer out. */
export async function replaceSavedFile(path: string, before: Buffer, after: Buffer): Promise<void> {
  await access(path, constants.W_OK).catch(() => Promise.reject(new Error(`${path} is read-only.`)));
  const { mode, uid, gid } = await stat(path);
  const temporary = join(dirname(path), `.${basename(path).slice(0, 60)}.resolving`);
  const file = await open(temporary, 'wx', 0o600).catch((error: NodeJS.ErrnoException) => {
    if (error.code !== 'EEXIST') throw error;
    throw new Error(`Another process is writing ${path}. Try again, or if there is none, delete ${temporary}.`);
  });
  try {
    try {
      await file.writeFile(after);
      // Only root may give a file away, as in a container that works on its user's files.
      await file.chown(uid, gid).catch(() => undefined);
      await file.chmod(mode);
      await file.sync();
    } finally {
      await file.close();
    }
    if (!before.equals(await readFile(path)))
      throw new Error(`${path} changed meanwhile. Nothing was written: try again.`);
    await rename(temporary, path);
  } catch (error) {
    await rm(temporary, { force: true });
    throw error;
  }
}
