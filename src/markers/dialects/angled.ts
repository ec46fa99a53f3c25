import { spell, type Marker } from '../marker';
import { missingSeparator, type Family } from './family';
import { isFossil, readFossil } from './fossil';
import { readGit } from './git';
import { isJujutsu, readJujutsu } from './jujutsu';
import { isMergediff, readMergediff } from './mergediff';
import { isProposal } from './sapling';

/** Every dialect that opens with `<<<<<<<` and closes with `>>>>>>>`, at any one width. */
export const angled: Family = {
  place(marker, shortest) {
    const { sign } = marker;
    if (marker.size < shortest) return undefined;
    if (sign === '<' || sign === '>') return isBanner(marker) ? undefined : sign === '<' ? 'opener' : 'closer';
    return '=|-+%\\#'.includes(sign) ? 'inner' : undefined;
  },
  key: ({ size }) => size,
  read(block, text) {
    if (isProposal(block)) return missingSeparator(block, spell('=', block.opener.size));
    if (isFossil(block)) return readFossil(block);
    if (isMergediff(block, text)) return readMergediff(block, text);
    if (isJujutsu(block)) return readJujutsu(block, text);
    return readGit(block, text);
  },
  meant: ({ opener, inner }, usualSize) => opener.size === usualSize || (opener.label !== '' && inner.length > 0),
  opener: (size) => spell('<', size),
  closer: ({ size }) => spell('>', size),
};

/** Of all the tools, only Fossil ends a label with more arrows. */
function isBanner({ label }: Marker): boolean {
  return (label.endsWith('<<<<') || label.endsWith('>>>>')) && !label.includes('MERGE CONFLICT');
}
