import * as vscode from 'vscode';
import { MOST_CONTEXT_LINES, MOST_SLIDES, shorterForms, writePrompt, type Question } from '../../slides/model/prompt';
import { confirm, isExpected, messageOf, Refusal, withoutIcons } from './messages';
import { changeSetting, setting } from './settings';

/** Far more than any conflict needs. A model that goes on past it is repeating itself. */
const LONGEST_ANSWER = 1_000_000;
/** VS Code's bundled Copilot lists these for its own command line, and they answer no extension. */
const SILENT_VENDOR = 'copilotcli';

/** A model's answer, and the form of the question that it was sent. */
export interface Reply {
  question: Question;
  text: string;
}

async function usableModels(): Promise<vscode.LanguageModelChat[]> {
  // Some editors that are built on VS Code leave this API out.
  const { lm } = vscode as { lm?: Partial<typeof vscode.lm> };
  if (!lm?.selectChatModels) throw new Refusal(vscode.l10n.t('This editor gives extensions no language models.'));
  return (await lm.selectChatModels()).filter(({ vendor }) => vendor !== SILENT_VENDOR);
}

async function pickModel(models: vscode.LanguageModelChat[]): Promise<vscode.LanguageModelChat> {
  const items = models.map((model) => ({
    label: withoutIcons(model.name),
    description: withoutIcons(model.vendor),
    model,
  }));
  const picked = await vscode.window.showQuickPick(items, {
    placeHolder: vscode.l10n.t('Which model should be asked?'),
  });
  if (!picked) throw new vscode.CancellationError();
  return picked.model;
}

/** The model that the user has agreed to send conflicts to. Until they have, it says what would be sent, and asks. */
export async function agreedModel(): Promise<vscode.LanguageModelChat> {
  if (!vscode.workspace.isTrusted) throw new Refusal(vscode.l10n.t('No model is asked from an untrusted workspace.'));
  const models = await usableModels();
  if (models.length === 0) {
    throw new Refusal(
      vscode.l10n.t('VS Code has no language model. Install or sign in to an extension that provides one.'),
    );
  }
  const nameOf = ({ vendor, id }: vscode.LanguageModelChat): string => `${vendor}/${id}`;
  const agreed = setting('model.id') ? models.find((model) => nameOf(model) === setting('model.id')) : models[0];
  if (agreed && setting('model.enabled')) return agreed;

  let model = agreed ?? models[0];
  const [turnOn, another] = [vscode.l10n.t('Turn On and Ask'), vscode.l10n.t('Choose Another Model…')];
  const detail = vscode.l10n.t(
    "It is sent the file's path, the conflict's base and sides, their branch names and commit subjects, up to {0} lines on each side, and the {1} best slides with their likelihoods. That happens only when you ask, for one conflict at a time.",
    MOST_CONTEXT_LINES,
    MOST_SLIDES,
  );
  const question = (): string => vscode.l10n.t('Send this conflict to {0} ({1})?', model.name, model.vendor);
  while ((await confirm(question(), detail, turnOn, ...(models.length > 1 ? [another] : []))) === another) {
    model = await pickModel(models);
  }
  await changeSetting('model.id', nameOf(model));
  await changeSetting('model.enabled', true);
  return model;
}

async function fittingForm(
  model: vscode.LanguageModelChat,
  question: Question,
  token: vscode.CancellationToken,
): Promise<Question> {
  for (const form of shorterForms(question)) {
    if ((await model.countTokens(writePrompt(form), token)) <= model.maxInputTokens) return form;
  }
  throw new Refusal(
    vscode.l10n.t('This conflict is longer than the {0} tokens that {1} takes.', model.maxInputTokens, model.name),
  );
}

async function exchange(
  model: vscode.LanguageModelChat,
  question: Question,
  token: vscode.CancellationToken,
): Promise<Reply> {
  const sent = await fittingForm(model, question, token);
  const message = vscode.LanguageModelChatMessage.User(writePrompt(sent));
  if (token.isCancellationRequested) throw new vscode.CancellationError();
  const justification = vscode.l10n.t('To propose a resolution for the locked merge conflict.');
  let answer = '';
  for await (const part of (await model.sendRequest([message], { justification }, token)).text) {
    answer += part;
    if (token.isCancellationRequested || answer.length > LONGEST_ANSWER) break;
  }
  return { question: sent, text: answer };
}

/** The model's whole answer. It ends at once when cancelled or out of time, whether or not the provider stops. */
export async function askModel(
  model: vscode.LanguageModelChat,
  question: Question,
  request: vscode.CancellationTokenSource,
): Promise<Reply> {
  const seconds = setting('model.timeout');
  let timer: NodeJS.Timeout | undefined;
  const ended = new Promise<never>((_, reject) => {
    request.token.onCancellationRequested(() => reject(new vscode.CancellationError()));
    const late = new Refusal(vscode.l10n.t('{0} did not answer within {1} seconds.', model.name, seconds));
    timer = setTimeout(() => reject(late), 1000 * seconds);
  });
  try {
    return await Promise.race([ended, exchange(model, question, request.token)]);
  } catch (error) {
    if (isExpected(error)) throw error;
    // The provider's own message tells a refusal from a quota or a lost connection.
    throw new Refusal(vscode.l10n.t('{0} gave no answer: {1}', model.name, messageOf(error)));
  } finally {
    clearTimeout(timer);
    request.cancel();
  }
}
