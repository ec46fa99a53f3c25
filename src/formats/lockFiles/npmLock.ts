import type { Versions } from '../../merge/analysis';
import { layoutOf, objectIn, parseJson, printJson, sameJson, type JsonObject } from '../json';

/** Where both sides changed a package, its entry is taken whole from one. npm replaces it if the manifest wants another. */
function mergeEntries([base, ours, theirs]: JsonObject[]): JsonObject {
  const merged: JsonObject = new Map();
  for (const key of new Set([...ours.keys(), ...theirs.keys()])) {
    const [old, our, their] = [base.get(key), ours.get(key), theirs.get(key)];
    const entry = sameJson(old, our) ? their : sameJson(old, their) ? our : (our ?? their);
    if (entry !== undefined) merged.set(key, entry);
  }
  return merged;
}

/**
 * Both sides' packages in one file without markers. Undefined if a version is not JSON. npm reads markers, but crashes
 * if both sides removed the same package, and starts from nothing if the text without either side is not JSON.
 */
export function combineNpmLocks({ base, ours, theirs }: Versions): string | undefined {
  try {
    const locks = [base || '{}', ours, theirs].map((text) => objectIn(parseJson(text)));
    const merged = new Map(locks[1]);
    for (const list of ['packages', 'dependencies'].filter((key) => merged.has(key))) {
      // A side in another version of the format may lack the list, and has not removed all packages by that.
      if (locks[2].has(list)) merged.set(list, mergeEntries(locks.map((lock) => objectIn(lock.get(list)))));
    }
    return printJson(merged, layoutOf(ours));
  } catch (error) {
    if (error instanceof SyntaxError) return undefined;
    throw error;
  }
}
