import * as vscode from 'vscode';
import { logFault } from '../../platform/log';
import { isExpected, isToolFailure, Refusal } from '../../platform/messages';
import { PREFIX } from '../../platform/settings';
import type { Args } from '../arguments';
import type { ConflictTools } from './conflictTools';

type Answer = (args: Args) => Promise<object>;

function isRefusal(error: unknown): error is Error {
  return error instanceof Refusal || isToolFailure(error);
}

/** A refusal is an answer too, which the agent can act on. */
async function invoke(answer: Answer, input: Args | undefined): Promise<vscode.LanguageModelToolResult> {
  let result: object;
  try {
    if (!vscode.workspace.isTrusted) throw new Refusal('These tools are off in an untrusted workspace.');
    result = await answer(input ?? {});
  } catch (error) {
    if (!isRefusal(error) && !isExpected(error)) logFault(error);
    if (!isRefusal(error)) throw error;
    result = { error: error.message };
  }
  return new vscode.LanguageModelToolResult([new vscode.LanguageModelTextPart(JSON.stringify(result))]);
}

function confirmation(tools: ConflictTools, input: Args): vscode.PreparedToolInvocation {
  const message = new vscode.MarkdownString().appendText(
    vscode.l10n.t('In {0}, with these lines:', String(input.path)),
  );
  try {
    // An indented block, unlike a fenced one, cannot be ended by the lines in it.
    const lines = tools.linesFor(input).map((line) => `    ${line}`);
    message.appendMarkdown(`\n\n${lines.join('\n') || vscode.l10n.t('(no lines)')}`);
  } catch (error) {
    if (!isRefusal(error)) throw error;
    message.appendText(`\n${error.message}`);
  }
  return { confirmationMessages: { title: vscode.l10n.t('Resolve a merge conflict?'), message } };
}

/** The tools for agents in VS Code's chat. package.json describes them to the agent. */
export function agentTools(tools: ConflictTools, review: Answer): Record<string, vscode.LanguageModelTool<Args>> {
  const tool = (answer: Answer): vscode.LanguageModelTool<Args> => ({ invoke: ({ input }) => invoke(answer, input) });
  return {
    [`${PREFIX}_list`]: tool(() => tools.list()),
    [`${PREFIX}_get`]: tool((args) => tools.get(args)),
    [`${PREFIX}_resolve`]: {
      ...tool((args) => tools.resolve(args)),
      prepareInvocation: ({ input }) => confirmation(tools, input),
    },
    [`${PREFIX}_review`]: tool(review),
  };
}
