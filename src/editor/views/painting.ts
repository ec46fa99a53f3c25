import * as vscode from 'vscode';
import type { Conflict, Section } from '../../markers/conflict';
import type { LineRange } from '../../markers/lines';
import { sideName, type SectionName } from '../../slides/content';
import { sectionHighlights, slideHighlights, type Highlight } from '../../slides/highlights';
import { novelLines } from '../../slides/novel';
import type { LineOrigin } from '../../slides/shown';
import type { Operation } from '../../vcs/repository';
import type { ActiveLock } from '../lock/activeLock';
import { tintOf, type DecorationStyle } from './styles';
import { sectionTitle } from './wording';

function nameOf({ role, index }: Section): SectionName | undefined {
  return role === 'proposal' ? undefined : role === 'base' ? 'base' : sideName(index);
}

/** Collects the decorations of one editor, by style. */
export class Painting {
  readonly decorations = new Map<DecorationStyle, vscode.DecorationOptions[]>();

  constructor(private readonly document: vscode.TextDocument) {}

  /** `conflict` is as the repository knows it: its base may be one that the text does not hold. */
  conflict(conflict: Conflict, operation: Operation | undefined): void {
    for (const section of conflict.sections) {
      const name = nameOf(section);
      const tint = tintOf(name ?? 'merged');
      // A glued marker shares its line with the text before it.
      this.lines(`${tint} header`, { start: section.header, end: Math.max(section.start, section.header + 1) });
      this.lines(`${tint} lines`, section);
      const title = name ? sectionTitle(name, conflict, operation) : vscode.l10n.t("the tool's proposal");
      this.label(section.header, conflict.ambiguous ? vscode.l10n.t('{0}? The markers are ambiguous.', title) : title);
      if (name && section.role === 'side' && !conflict.ambiguous) {
        this.words(section.start, sectionHighlights(conflict, name), () => name);
      }
    }
    const last = conflict.sections.findLast((section) => section.header < conflict.endLine);
    const closer = { start: conflict.endLine, end: conflict.endLine + 1 };
    if (last) this.lines(`${tintOf(nameOf(last) ?? 'merged')} header`, closer);
  }

  /** The frame of the lock, and the slide within `views`, with `title` on its first line. */
  lock({ lines, shown, analysis }: ActiveLock, title: string, views: LineRange[]): void {
    const { start, end } = lines;
    if (end === start) {
      this.lines('gap', { start, end: start + 1 });
      return this.label(start, vscode.l10n.t('↑ {0}: no lines here', title));
    }
    this.lines('top', { start, end: start + 1 });
    this.lines('bottom', { start: end - 1, end });
    if (shown.kind !== 'slide') return;
    const mixed = shown.origins.some((origin) => origin !== shown.origins[0]);
    const novel = new Set(novelLines(analysis.conflict, shown.lines));
    for (const view of views) {
      for (let line = Math.max(start, view.start); line < Math.min(end, view.end); line++) {
        const origin = shown.origins[line - start];
        this.lines(`${tintOf(origin)} lines`, { start: line, end: line + 1 });
        if (mixed || line === start) this.label(line, `← ${mixed ? vscode.l10n.t(origin) : title}`);
        if (novel.has(line - start)) this.label(line, vscode.l10n.t('✱ no side wrote this line'), 'novel');
      }
    }
    this.words(start, slideHighlights(analysis.conflict, shown), (line) => shown.origins[line]);
  }

  ruler({ sections }: Conflict): void {
    for (const section of sections) {
      this.lines(`${tintOf(nameOf(section) ?? 'merged')} ruler`, { start: section.header, end: section.end });
    }
  }

  private lines(style: DecorationStyle, { start, end }: LineRange): void {
    if (end > start) this.add(style, { range: new vscode.Range(start, 0, end - 1, 0) });
  }

  private label(line: number, contentText: string, style: DecorationStyle = 'label'): void {
    const { end } = this.document.lineAt(Math.min(line, this.document.lineCount - 1)).range;
    this.add(style, { range: new vscode.Range(end, end), renderOptions: { after: { contentText } } });
  }

  private words(first: number, highlights: Highlight[], originOf: (line: number) => LineOrigin): void {
    for (const { line, start, end } of highlights) {
      this.add(`${tintOf(originOf(line))} words`, { range: new vscode.Range(first + line, start, first + line, end) });
    }
  }

  private add(style: DecorationStyle, decoration: vscode.DecorationOptions): void {
    const decorations = this.decorations.get(style) ?? [];
    decorations.push(decoration);
    this.decorations.set(style, decorations);
  }
}
