import * as vscode from 'vscode';
import { show, type LockState } from '../../lock/state';
import { sameLines } from '../../markers/lines';
import { assess } from '../../slides/changes/judge';
import { surroundingsOf } from '../../slides/changes/layout';
import { sectionLines } from '../../slides/content';
import { readAnswer, type Answer } from '../../slides/model/answer';
import type { Question } from '../../slides/model/prompt';
import { fromLines, fromSlide } from '../../slides/shown';
import { situate } from '../../slides/situation';
import type { ActiveLock } from '../lock/activeLock';
import { agreedModel, askModel } from '../platform/languageModel';
import { fileName, mention, Refusal, shorten, withoutIcons } from '../platform/messages';
import { setting } from '../platform/settings';
import { linesOf } from '../platform/text';
import { withStatus } from '../platform/timing';
import { describeConflict } from '../views/description';
import { calledIn, type Args } from './arguments';
import type { SlideCommands } from './slides';
import type { Parts } from './parts';

const LONGEST_REASON = 400;

function describeFault(fault: Extract<Answer, { fault: string }>['fault'], name: string, text: string): string {
  switch (fault) {
    case 'no block':
      return vscode.l10n.t('{0} proposed no lines. It said: {1}', name, shorten(text.trim(), LONGEST_REASON));
    case 'no such slide':
      return vscode.l10n.t(
        '{0} chose a slide that it was not shown. It said: {1}',
        name,
        shorten(text.trim(), LONGEST_REASON),
      );
    case 'cut off':
      return vscode.l10n.t('The answer of {0} was cut off, so it is not shown.', name);
    case 'several blocks':
      return vscode.l10n.t('{0} answered with several blocks of lines, so none is shown.', name);
    case 'markers':
      return vscode.l10n.t('The answer of {0} still has conflict markers, so it is not shown.', name);
  }
}

/** Asks a language model about the locked conflict, and makes its answer one more slide. */
export class AskModelCommand {
  private request: vscode.CancellationTokenSource | undefined;
  /** The locks that have been asked about, with the last lines that were proposed. */
  private readonly asked = new WeakMap<ActiveLock, { lines?: string[] }>();

  constructor(
    private readonly parts: Parts<'versionCache' | 'controller' | 'queue' | 'decks' | 'currentDeck' | 'navigator'>,
    private readonly slides: SlideCommands,
  ) {}

  /** False if no model is thinking. */
  cancel(): boolean {
    const thinking = this.request?.token.isCancellationRequested === false;
    this.request?.cancel();
    return thinking;
  }

  /** Runs outside the command queue, so that the keys work while the model thinks. */
  async run(args: Args): Promise<void> {
    const [lock, state] = await this.parts.queue.run(async () => {
      const held = await this.parts.navigator.ensureLock(calledIn(args));
      await this.slides.decideReading(held);
      return [held, held.state] as const;
    });
    this.cancel();
    const request = (this.request = new vscode.CancellationTokenSource());
    const unlocked = this.parts.controller.onDidUnlock(() => request.cancel());
    try {
      const model = await agreedModel();
      const question = await this.questionAbout(lock, args, request.token);
      if (request.token.isCancellationRequested || this.parts.controller.current !== lock) return;
      const title = withoutIcons(vscode.l10n.t('Asking {0}', model.name));
      const reply = await withStatus(title, () => askModel(model, question, request));
      const answer = readAnswer(reply.text, lock.analysis.conflict, reply.question);
      if ('fault' in answer) throw new Refusal(describeFault(answer.fault, model.name, reply.text));
      await this.present(lock, state, model.name, answer);
    } finally {
      unlocked.dispose();
      request.cancel();
    }
  }

  private async questionAbout(lock: ActiveLock, args: Args, token: vscode.CancellationToken): Promise<Question> {
    const earlier = this.asked.get(lock);
    const prompt = vscode.l10n.t('What should the model do differently? Leave it empty to just ask again.');
    const text =
      typeof args.hint === 'string' ? args.hint : earlier && (await vscode.window.showInputBox({ prompt }, token));
    if (earlier && text === undefined) throw new vscode.CancellationError();
    this.asked.set(lock, earlier ?? {});
    const { document, analysis } = lock;
    const { above, below } = situate(analysis, lock.textAsFound(), undefined, []);
    const { sections } = await describeConflict(this.parts.versionCache, document, analysis);
    const deck =
      setting('slideOrder') === 'ranked'
        ? this.parts.currentDeck.of(lock)
        : this.parts.decks.build(document, analysis, lock.textAsFound(), 'ranked');
    return {
      path: vscode.workspace.getWorkspaceFolder(document.uri)
        ? vscode.workspace.asRelativePath(document.uri, false)
        : fileName(document.uri),
      sections: sections.map(({ name, title, commits }) => ({
        title,
        commits: commits.map(({ subject }) => subject),
        lines: sectionLines(analysis.conflict, name) ?? [],
      })),
      above,
      below,
      // An earlier answer has no likelihood, and is sent only with a hint.
      slides: deck.flatMap(({ lines, likelihood }) => (likelihood === undefined ? [] : { lines, likelihood })),
      hint: text ? { text, earlier: earlier?.lines } : undefined,
    };
  }

  /** The slide always joins the deck, but is shown only if the user still looks at what they did when they asked. */
  private async present(
    lock: ActiveLock,
    asked: LockState,
    name: string,
    { lines, reason }: { lines: string[]; reason: string },
  ): Promise<void> {
    const { conflict } = lock.analysis;
    if (this.parts.controller.current !== lock) return;
    this.asked.set(lock, { lines });
    const agreed = this.parts.currentDeck
      .of(lock)
      .find((slide) => !slide.names.includes('model') && sameLines(slide.lines, lines));
    const speaker = agreed ? vscode.l10n.t('{0} agrees', name) : name;
    const number = this.parts.currentDeck.add(lock, {
      names: ['model'],
      label: name,
      lines,
      ...assess(conflict, lines, surroundingsOf(linesOf(lock.document), lock.lines.start, lock.document.uri.path)),
      note: `${speaker}: ${shorten(reason, LONGEST_REASON) || vscode.l10n.t('no reason given')}`,
    });
    const isWaiting = (): boolean => this.parts.controller.current === lock && lock.state === asked;
    if (!isWaiting()) return mention(vscode.l10n.t('The answer of {0} is slide {1}.', name, number));
    await this.parts.queue.run(async () => {
      if (!isWaiting()) return;
      await this.parts.controller.moveTo(
        lock,
        show(asked, agreed ? fromSlide(conflict, agreed) : fromLines(conflict, name, lines)),
      );
      lock.cameUnasked = lock.state;
    });
  }
}
