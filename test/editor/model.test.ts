import assert from 'node:assert/strict';
import { symlinkSync } from 'node:fs';
import * as vscode from 'vscode';
import { nth, settingsFile, three } from '../support/conflicts';
import { needs } from '../support/needs';
import {
  api,
  configure,
  editor,
  extension,
  lensTitles,
  merge,
  messages,
  openIn,
  openText,
  run,
  says,
  show,
  staged,
  text,
  undo,
  until,
  untilEqual,
  useEditor,
} from './support';

const VERSIONS = [1, 2, 3].map((value) => settingsFile(value, 10 * value));
const fenced = (lines: string) => `\`\`\`ini\n${lines}\`\`\`\nBoth raised it.`;

describe("a language model's slide", () => {
  useEditor();
  let script;
  async function offer(tokens: number | undefined) {
    script.offer(tokens);
    await untilEqual(async () => (await vscode.lm.selectChatModels({ vendor: 'scripted' }))[0]?.maxInputTokens, tokens);
  }
  before(async function () {
    // An extension can offer a model from VS Code 1.104 on. Only `npm test -- oldest` allows this skip.
    if (!('registerLanguageModelChatProvider' in vscode.lm)) this.skip();
    script = await vscode.extensions.getExtension('test.scripted-model').activate();
  });
  beforeEach(() => (script.prompts.length = 0));

  it('sends nothing with no model that answers, or until the user has agreed, and a workspace cannot agree', async () => {
    await openText(three());
    await until(async () => (await vscode.lm.selectChatModels({ vendor: 'copilotcli' })).length);
    await says(/VS Code has no language model/, 'askModel');
    await offer(10_000);
    await says(
      /Send this conflict to Scripted One \(scripted\)\? It is sent the file's path.* 5 best slides/,
      'askModel',
    );
    assert.deepEqual([script.prompts, text()], [[], three()]);
    assert.equal(
      extension.packageJSON.contributes.configuration.properties['conflictSlides.model.enabled'].scope,
      'application',
    );
  });

  it('is asked with the base, sides and commits, shown, kept in the deck, and asked again with a hint', async () => {
    await offer(10_000);
    await configure('conflictSlides.model.enabled', true);
    await openIn(merge({ 'a.txt': VERSIONS }), 'a.txt');
    script.answer = () => fenced('[part 0]\nvalue = 5\none 0\n');
    await run('askModel');
    assert.match(
      script.prompts[0],
      /ours \(main\), commit "ours 1":\n```\nvalue = 2\n.*commit "theirs 1".*base:\n```\nvalue = 1\n.*one 0/s,
    );
    assert.deepEqual(api().state().lines, ['value = 5']);
    assert.match((await lensTitles(1)).join(), /slide (\d+)\/\1 · Scripted One.*drops/);

    script.answer = () => fenced('value = 6\n');
    await run('askModel', { hint: 'multiply' });
    assert.match(script.prompts[1], /earlier answer:\n```\nvalue = 5\n.*The user adds: multiply/s);
    await run('previousSlide');
    assert.deepEqual(api().state().lines, ['value = 5']);

    script.answer = () => 'Slide 2\nIt is newer.';
    await run('askModel', { hint: '' });
    const [, sent] = /Slide 2, \d+%:\n```\n(.*?)\n```/s.exec(script.prompts[2]);
    assert.deepEqual(api().state().lines, sent.split('\n'));
    assert.match((await lensTitles(1)).join(), /slide 2\//);
    assert.doesNotMatch(script.prompts[2], /value = [56]/);
  });

  it('says why there is no slide, and changes nothing', async () => {
    await offer(10_000);
    await configure('conflictSlides.model.enabled', true);
    await configure('conflictSlides.model.timeout', 2);
    await openText(three());
    const FAILURES = [
      [() => 'I cannot help with that.', /proposed no lines. It said: I cannot help/],
      [() => fenced(nth(1)), /still has conflict markers/],
      [() => Promise.reject(vscode.LanguageModelError.Blocked('Quota used up')), /gave no answer: Quota used up/],
      [() => new Promise(() => {}), /did not answer within 2 seconds/],
    ] as const;
    for (const [answer, message] of FAILURES) {
      script.answer = answer;
      await says(message, 'askModel', { hint: '' });
    }
    await offer(100);
    await says(/longer than the 100 tokens/, 'askModel', { hint: '' });
    assert.deepEqual([script.prompts.length, text()], [FAILURES.length, three()]);
  });

  it('leaves the keys working, and puts a late answer on no other slide or conflict', async () => {
    await offer(10_000);
    await configure('conflictSlides.model.enabled', true);
    await openText(three());
    async function whileThinking(action: () => unknown) {
      let reply;
      script.answer = () => new Promise((resolve) => (reply = resolve));
      const asking = run('askModel', { hint: '' });
      await until(() => reply);
      await action();
      reply(fenced('late\n'));
      await asking;
    }
    await whileThinking(() => run('quit', { key: 'escape' }));
    assert.deepEqual([text(), api().state().startLine], [three(), 1]);
    await whileThinking(() => show('theirs'));
    assert.equal(text(), three('t1\n'));
    assert.match(messages().at(-1), /The answer of Scripted One is slide \d/);
    await whileThinking(() => run('acceptAndNext'));
    assert.equal(text(), three('t1\n'));
  });
});

describe('the tools for agents', () => {
  useEditor();
  async function call(name: string, input: object = {}) {
    const { content } = await vscode.lm.invokeTool(`conflictSlides_${name}`, { input, toolInvocationToken: undefined });
    assert.equal(content.length, 1);
    return JSON.parse((content[0] as vscode.LanguageModelTextPart).value);
  }

  it('list, get, resolve and review a merge, one undo step each, and stage nothing', async () => {
    await configure('conflictSlides.markResolved', 'always');
    const repo = merge({ 'a.txt': VERSIONS });
    await openIn(repo, 'a.txt');
    const path = vscode.workspace.asRelativePath(editor().document.uri);
    const [first, second] = [
      await call('get', { path, index: 0 }),
      await call('get', { path: repo.path('a.txt'), index: 1 }),
    ];
    assert.deepEqual((await call('list')).files, [{ path, conflicts: 2 }]);
    assert.deepEqual(
      [first.ours, first.base, first.theirs, first.commits.theirs],
      [['value = 2'], ['value = 1'], ['value = 3'], ['theirs 1']],
    );

    const { slide } = first.slides.find(({ lines }) => lines.join() === 'value = 3');
    assert.deepEqual((await call('resolve', { path, id: first.id, slide })).dropped, ['ours']);
    const halfway = text();
    assert.match((await call('resolve', { path, id: first.id, slide })).error, /stale/);
    const answer = await call('resolve', { path, id: second.id, lines: ['value = 50'] });
    assert.deepEqual([answer.novel, answer.conflictsLeft, text()], [['value = 50'], 0, settingsFile(3, 50)]);

    const [reviewed] = (await call('review')).files;
    assert.deepEqual([reviewed.path, reviewed.findings[0]], [path, { kind: 'novel', line: 7, lines: ['value = 50'] }]);
    assert.equal(staged(repo, 'a.txt'), undefined);
    await undo();
    assert.equal(text(), halfway);
  });

  it('refuse a locked conflict, markers, bad arguments and files outside the workspace', async () => {
    needs('sh');
    const { uri } = await openText(three());
    const path = uri.fsPath;
    const { id } = await call('get', { path, index: 0 });
    const link = vscode.Uri.joinPath(uri, '../link').fsPath;
    symlinkSync(process.env.CONFLICT_SLIDES_ROOT, link);
    const REFUSED = [
      [{ path, id, lines: ['<<<<<<< HEAD'] }, /holds a conflict marker/],
      [{ path, id, slide: 99 }, /counts from 1/],
      [{ path, id }, /either `slide` or `lines`/],
      [{ path: `${process.env.CONFLICT_SLIDES_ROOT}/README.md`, id, slide: 1 }, /not a file inside the workspace/],
      [{ path: `${link}/README.md`, id, slide: 1 }, /not a file inside the workspace/],
    ] as const;
    for (const [input, message] of REFUSED) assert.match((await call('resolve', input)).error, message);
    await show('theirs');
    assert.match((await call('resolve', { path, id, slide: 1 })).error, /has locked this conflict/);
    assert.equal(text(), three('t1\n'));
  });
});
