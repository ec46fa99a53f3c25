import * as vscode from 'vscode';
import { merge } from '../../merge/merge';
import type { SlideController } from '../lock/controller';
import type { LockNavigator } from '../lock/navigator';
import { setting } from '../platform/settings';

function lesson(greeting: string, check: string, limit: string): string {
  const byKey = [
    vscode.l10n.t('Press Space for the likeliest slide, Tab for the others, and Space to keep one.'),
    vscode.l10n.t('Press o for ours and t for theirs, or build a slide with O and T. Then Enter.'),
    vscode.l10n.t('Press ? for every key. q puts a conflict back, and so does Undo after Enter.'),
  ];
  const byLens = [
    vscode.l10n.t('Click "next" above a conflict for each slide, and "accept" to keep one.'),
    vscode.l10n.t('The commands Show and Append, in the Command Palette, build a slide from the sides.'),
    vscode.l10n.t('"quit" puts a conflict back, and so does Undo after "accept".'),
  ];
  const comments = setting('keys.enabled') ? byKey : byLens;
  return `// ${comments[0]}
function greet(name) {
  return ${greeting};
}

// ${comments[1]}
function check(name) {
${check}  return name;
}

// ${comments[2]}
const longestName = ${limit};
`;
}

/** Opens conflicts to practise on, in an untitled document. */
export async function tryIt(controller: SlideController, navigator: LockNavigator): Promise<void> {
  await controller.restore();
  const { text } = merge(
    lesson("'Hello, ' + name", '', '20'),
    lesson("'Welcome, ' + name", "  if (!name) throw new Error('A name is needed.');\n", '40'),
    lesson("'Hello, ' + check(name)", "  if (name.length > longestName) throw new Error('Too long.');\n", '64'),
    { style: 'diff3', labels: { ours: 'main', base: 'ancestor', theirs: 'topic' } },
  );
  const document = await vscode.workspace.openTextDocument({ content: text, language: 'javascript' });
  await navigator.lockFrom(await vscode.window.showTextDocument(document), 0);
}
