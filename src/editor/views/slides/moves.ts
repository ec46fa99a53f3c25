import * as vscode from 'vscode';
import type { Conflict } from '../../../markers/conflict';
import { lineSource } from '../../../markers/lines';
import { editedRemovals, findMoved, type Removal } from '../../../slides/changes/moved';
import type { VersionCache } from '../../documents/versionCache';
import type { SlideController } from '../../lock/controller';
import { DisposableOwner } from '../../platform/disposableOwner';
import { fileName, report } from '../../platform/messages';
import { Debouncer, inSteps } from '../../platform/timing';
import { changesOf } from './changesOf';
import type { Viewed } from './viewedConflict';

/** Where one side took the lines that the other edited. */
export interface Move {
  removal: Removal;
  uri: vscode.Uri;
  /** In another file, as the side left that file. In the conflict's own, as it was when the move was found. */
  line: number;
  direction?: 'up' | 'down';
  /** The versions show that the lines are new there. */
  certain: boolean;
}

type Place = Pick<Viewed, 'document' | 'analysis' | 'lines'>;

/** Long enough that a conflict which is only passed through starts no search. */
const DELAY_MS = 100;

export function describeMove({ removal, uri, direction, certain }: Move): string {
  const { side } = removal;
  const where = { up: vscode.l10n.t('further up'), down: vscode.l10n.t('further down') };
  const place = direction ? where[direction] : vscode.l10n.t('to {0}', fileName(uri));
  return certain
    ? vscode.l10n.t('{0} moved these lines {1}', vscode.l10n.t(side), place)
    : vscode.l10n.t('{0} may have moved these lines {1}', vscode.l10n.t(side), place);
}

/** Looks for moved lines in the background, once for each conflict. */
export class Moves extends DisposableOwner {
  private readonly searches = new WeakMap<Conflict, Promise<Move | undefined>>();
  private readonly found = new WeakMap<Conflict, Move>();
  private readonly changed = this.own(new vscode.EventEmitter<void>());
  readonly onDidChange = this.changed.event;

  constructor(
    private readonly versionCache: VersionCache,
    private readonly controller: SlideController,
  ) {
    super();
    const search = this.own(new Debouncer(() => controller.current && this.known(controller.current), DELAY_MS));
    this.own(controller.onDidChange(() => search.request()));
  }

  /** For the lock, such as `theirs moved these lines to cart.ts`. */
  get words(): string | undefined {
    const lock = this.controller.current;
    const move = lock && this.found.get(lock.analysis.conflict);
    return move && describeMove(move);
  }

  /** What has been found so far. It starts the search, which waits for the repository's versions. */
  known(place: Place): Move | undefined {
    if (this.versionCache.known(place.document)) this.find(place).catch(report);
    return this.found.get(place.analysis.conflict);
  }

  find(place: Place): Promise<Move | undefined> {
    const { conflict } = place.analysis;
    const search =
      this.searches.get(conflict) ??
      this.search(place).then((move) => {
        if (!move) return undefined;
        this.found.set(conflict, move);
        this.changed.fire();
        return move;
      });
    this.searches.set(conflict, search);
    return search;
  }

  private async search(place: Place): Promise<Move | undefined> {
    const { document, analysis } = place;
    const { versions, repository } = this.versionCache.known(document) ?? {};
    const removals = editedRemovals((await changesOf(analysis.conflict)) ?? []);
    for (const removal of removals) {
      // A copy of the text, since slides may come and go while it is searched.
      const { lines } = place;
      const line = await inSteps(findMoved(removal, lineSource(document.getText()), lines, versions));
      if (line === undefined) continue;
      return { removal, uri: document.uri, line, direction: line < lines.start ? 'up' : 'down', certain: !!versions };
    }
    // Without places the sides may be exchanged, and the repository would be asked about the wrong one.
    if (!repository?.findAddedLines || !analysis.places) return undefined;
    for (const removal of removals) {
      // The warning is a help, and no command depends on it, so a tool that fails only goes without it.
      const places = await repository.findAddedLines(document.uri.fsPath, removal.side, removal.lines).catch(() => []);
      const other = places.at(0);
      if (other) return { removal, uri: vscode.Uri.file(other.path), line: other.line, certain: true };
    }
    return undefined;
  }
}
