import { isNewer } from './packages';

/** What a lock file says of one package. The two sides are joined entry by entry, and no entry is ever mixed. */
export interface LockEntry {
  version: string;
  text: string;
}

/**
 * The entry of the side that changed the package's version, or removed it. Where both did, the newer one: the tool
 * replaces it if the manifest wants another. The rest of an entry decides only between equal versions.
 */
export function chooseEntry<Entry extends LockEntry>(base?: Entry, ours?: Entry, theirs?: Entry): Entry | undefined {
  if (ours?.version === theirs?.version) return base?.text === ours?.text ? theirs : ours;
  if (base?.version === ours?.version) return theirs;
  if (base?.version === theirs?.version) return ours;
  return !ours || (theirs && isNewer(theirs.version, ours.version)) ? theirs : ours;
}
