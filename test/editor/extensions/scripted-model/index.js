/* eslint-disable @typescript-eslint/no-require-imports -- VS Code loads an extension as CommonJS. */
const vscode = require('vscode');

/** A test sets `answer`, reads `prompts`, and calls `offer` to make the model appear or go. A token is a character. */
exports.activate = () => {
  const changed = new vscode.EventEmitter();
  const model = { id: 'one', name: 'Scripted One', family: 'scripted', version: '1', capabilities: {} };
  let offered = [];
  const script = {
    prompts: [],
    answer: () => '',
    offer(maxInputTokens) {
      offered = maxInputTokens ? [{ ...model, maxInputTokens, maxOutputTokens: 1000 }] : [];
      changed.fire();
    },
  };
  vscode.lm.registerLanguageModelChatProvider('scripted', {
    onDidChangeLanguageModelChatInformation: changed.event,
    provideLanguageModelChatInformation: () => offered,
    provideTokenCount: async (_model, text) => text.length,
    async provideLanguageModelChatResponse(_model, messages, _options, progress, token) {
      script.prompts.push(messages.flatMap(({ content }) => content.map(({ value }) => value)).join(''));
      progress.report(new vscode.LanguageModelTextPart(await script.answer(token)));
    },
  });
  // As VS Code's bundled Copilot does, this vendor always lists a model that answers nothing.
  vscode.lm.registerLanguageModelChatProvider('copilotcli', {
    provideLanguageModelChatInformation: () => [{ ...model, name: 'Silent', maxInputTokens: 1e6, maxOutputTokens: 1 }],
    provideTokenCount: async () => 1,
    provideLanguageModelChatResponse: async () => {},
  });
  return script;
};
