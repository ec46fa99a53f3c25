import { sameLines } from '../../markers/lines';
import { isSorted, objectIn, sameJson, type Json, type JsonObject } from '../json';

/** Is told the keys that lead to a value which each side changed in its own way. Ours is kept there. */
export type OnClash = (path: string[]) => void;

/** Theirs if only they changed it, and otherwise ours. */
export function changedOf<T>(base: T | undefined, ours: T, theirs: T): T {
  return ours === base ? theirs : ours;
}

/** Undefined stands for a key that is absent. */
function mergeValues([base, ours, theirs]: (Json | undefined)[], onClash: OnClash, path: string[]): Json | undefined {
  if (sameJson(base, ours)) return theirs;
  if (sameJson(base, theirs) || sameJson(ours, theirs)) return ours;
  if (ours instanceof Map && theirs instanceof Map) return mergeObjects([objectIn(base), ours, theirs], onClash, path);
  if (path.at(-1) === 'tags' && Array.isArray(ours) && Array.isArray(theirs)) {
    const old = new Set(Array.isArray(base) ? base : []);
    const [our, their] = [new Set(ours), new Set(theirs)];
    return [...new Set([...ours, ...theirs])].filter((tag) => !old.has(tag) || (our.has(tag) && their.has(tag)));
  }
  onClash(path);
  return ours;
}

/** Merges the base, ours and theirs key by key, into a new object. */
export function mergeObjects(versions: JsonObject[], onClash: OnClash, path: string[] = []): JsonObject {
  const [base, ours, theirs] = versions.map((version) => [...version.keys()]);
  const [first, second] = sameLines(base, ours) ? [theirs, ours] : [ours, theirs];
  const keys = [...new Set([...first, ...second])];
  const merged: JsonObject = new Map();
  for (const key of isSorted(first) ? keys.sort() : keys) {
    const values = versions.map((version) => version.get(key));
    const value = mergeValues(values, onClash, [...path, key]);
    if (value !== undefined) merged.set(key, value);
  }
  return merged;
}
