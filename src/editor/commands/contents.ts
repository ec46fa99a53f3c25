import * as vscode from 'vscode';
import type { Conflict } from '../../markers/conflict';
import { readings } from '../../markers/readings';
import { MARKER_FORMS, needsBase, parseContent, sectionLines, sectionNames, type Content } from '../../slides/content';
import { fromSections, fromSlide, inForm, type Shown } from '../../slides/shown';
import type { Slide } from '../../slides/slide';
import type { VersionCache } from '../documents/versionCache';
import { countLines } from '../platform/counts';
import { Refusal, shorten, withoutIcons } from '../platform/messages';
import type { CommandQueue } from '../platform/queue';
import { describeContent, firstLine } from '../views/wording';
import type { Args } from './arguments';

/** The command's content, asked for if it is missing. `conflict` decides which sides are on offer. */
export async function contentArgument(
  queue: CommandQueue,
  args: Args,
  conflict: Conflict,
  only?: 'sections',
): Promise<Content> {
  const sections = [...new Set([...sectionNames(conflict), 'base']), 'ours theirs', 'theirs ours'];
  const offered = only ? sections : [...sections, 'suggested', 'none', ...MARKER_FORMS];
  const items = offered.map((label) => ({ label, description: describeContent(label) }));
  const words = args.content ?? (await queue.pick(items, { placeHolder: vscode.l10n.t('Which content?') })).label;
  const content = typeof words === 'string' ? parseContent(words) : undefined;
  if (content && (!only || content.kind === only)) return content;
  const given = shorten(JSON.stringify(words), 60);
  throw new Refusal(
    vscode.l10n.t('{0} is not a content for this command. Use one of: {1}.', given, offered.join(', ')),
  );
}

/** Waits for the repository if the content needs a base from it, or if it has to decide ambiguous markers. */
export async function waitForBase(
  versionCache: VersionCache,
  document: vscode.TextDocument,
  conflicts: Conflict[],
  content: Content,
): Promise<void> {
  const baseless = needsBase(content) && conflicts.some((conflict) => conflict.base === null);
  if (baseless || conflicts.some((conflict) => conflict.ambiguous)) await versionCache.wait(document);
  else if (needsBase(content)) await versionCache.waitBriefly(document);
}

/** Asks how an ambiguous conflict is to be read. */
export async function pickReading(queue: CommandQueue, conflict: Conflict): Promise<Conflict> {
  const items = readings(conflict).map((reading) => ({
    reading,
    label: sectionNames(reading)
      .map((name) => `${vscode.l10n.t(name)}: ${countLines(sectionLines(reading, name)?.length ?? 0)}`)
      .join(' · '),
    detail: withoutIcons(
      vscode.l10n.t(
        'ours ends with "{0}", theirs starts with "{1}"',
        firstLine(reading.ours.toReversed()),
        firstLine(reading.theirs),
      ),
    ),
  }));
  const placeHolder = vscode.l10n.t('These markers can be read in more than one way. Which is right?');
  return (await queue.pick(items, { placeHolder })).reading;
}

/** What the content gives for this conflict, or why it gives nothing. Sections go below `start`, if that is given. */
export function render(conflict: Conflict, content: Content, suggestion: () => Slide, start?: Shown): Shown | string {
  if (content.kind === 'suggested') return fromSlide(conflict, suggestion());
  if (content.kind === 'markers') {
    return inForm(conflict, content.form) ?? vscode.l10n.t('These markers have no {0} form.', content.form);
  }
  const missing = content.sections.find((name) => !sectionLines(conflict, name));
  if (missing === 'base') return noBase();
  if (missing) return vscode.l10n.t('There is no {0}: the conflict has {1} sides.', missing, conflict.sides.length);
  return fromSections(conflict, content.sections, start);
}

export function noBase(): string {
  return vscode.l10n.t('There is no base: the markers hold none, and no repository gave one.');
}

export function orRefuse<T extends object>(result: T | string): T {
  if (typeof result === 'string') throw new Refusal(result);
  return result;
}
