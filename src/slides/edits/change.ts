import { lazy } from '../once';
import { tokensOf } from '../text/tokens';
import { type Edit, editsBetween } from './edit';
import { pairLines, takeApart } from './pairing';
import { spacedEdits, spacedWords } from './spacing';

/** The edits from the base to one side, by lines and by words. Each is worked out once, when first asked for. */
export class Change {
  readonly base: string[];
  readonly lines: string[];

  constructor(base: string[], lines: string[]) {
    this.base = base;
    this.lines = lines;
  }

  readonly lineEdits = lazy((): Edit[] => editsBetween(this.base, this.lines));
  readonly pairedEdits = lazy((): Edit[] => this.lineEdits().flatMap((edit) => pairLines(this.base, edit)));
  readonly singleEdits = lazy((): Edit[] => this.pairedEdits().flatMap(takeApart));
  readonly baseWords = lazy(() => tokensOf(this.base));
  readonly wordEdits = lazy((): Edit[] => editsBetween(this.baseWords(), tokensOf(this.lines)));
  readonly spacedBase = lazy(() => spacedWords(this.base));
  readonly spacedEdits = lazy(() => spacedEdits(this.spacedBase(), spacedWords(this.lines)));
}
