import * as vscode from 'vscode';
import type { ConflictAnalysis } from '../../../merge/analysis';
import type { Commit } from '../../../vcs/repository';
import type { VersionCache } from '../../documents/versionCache';
import { DisposableOwner } from '../../platform/disposableOwner';
import { newsItems, runningStep } from '../../platform/news';
import { conflictPage } from './conflictPage';
import type { Headings } from './headings';
import type { MergePage } from './mergePage';
import type { Notice, Page, PageRoom } from './messages';
import type { Moves } from './moves';
import type { Viewed, ViewedConflict } from './viewedConflict';

function newsNotices(): Notice[] {
  return newsItems().map(({ id, text, actions }) => ({
    kind: 'news',
    text,
    actions: [...Object.keys(actions), vscode.l10n.t('Dismiss')].map((label) => ({ news: id, label })),
  }));
}

/** What the Slides view shows. Commits and moved lines are added as they are found. */
export class SlidesPage extends DisposableOwner {
  private readonly commits = new WeakMap<ConflictAnalysis, Commit[][]>();
  private unfolded: ConflictAnalysis | undefined;
  private readonly changed = this.own(new vscode.EventEmitter<void>());
  readonly onDidChange = this.changed.event;

  constructor(
    private readonly versionCache: VersionCache,
    private readonly viewed: ViewedConflict,
    private readonly moves: Moves,
    private readonly headings: Headings,
    private readonly merge: MergePage,
  ) {
    super();
    const events = [viewed.onDidChange, moves.onDidChange, headings.onDidChange, ...merge.changeEvents];
    for (const event of events) this.own(event(() => this.changed.fire()));
  }

  async build(room: PageRoom): Promise<Page> {
    const labels = { deck: vscode.l10n.t('Slides'), unfold: vscode.l10n.t('Show all lines, or fold them again') };
    const page = { columns: [], notices: newsNotices(), cards: [], lists: [], labels };
    const viewed = this.viewed.current;
    if (!viewed || (viewed.reason !== 'locked' && runningStep())) return { ...page, ...this.merge.page() };
    const heading = this.headings.ofConflict(viewed);
    const background = {
      operation: this.versionCache.operation(viewed.document, viewed.analysis.conflict),
      commits: this.commitsOf(viewed),
      move: this.moves.known(viewed),
      news: page.notices,
    };
    return { ...page, heading, ...(await conflictPage(viewed, background, room, this.unfolded === viewed.analysis)) };
  }

  /** Holds for the conflict in view only. */
  toggleFolding(): void {
    const analysis = this.viewed.current?.analysis;
    this.unfolded = this.unfolded === analysis ? undefined : analysis;
    this.changed.fire();
  }

  private commitsOf({ document, analysis }: Viewed): Commit[][] {
    const known = this.commits.get(analysis);
    if (known) return known;
    this.commits.set(analysis, []);
    const asked = (['ours', 'theirs'] as const).map((side) => this.versionCache.commits(document, analysis, side));
    void Promise.all(asked).then((commits) => {
      this.commits.set(analysis, commits);
      if (commits.flat().length > 0) this.changed.fire();
    });
    return [];
  }
}
