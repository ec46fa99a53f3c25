import assert from 'node:assert/strict';
import { diff3 } from '../support/conflicts';
import { makeRepository } from '../support/repositories';
import { slidesView, told } from './slidesView';
import { status, useWorkbench } from './suite';
import { until, untilEqual, type Window } from './workbench';

const [KEPT, DROPPED] = ['✓ kept', '✗ dropped'];
const MARKUP = '<img src=x onerror=alert(1)> $(bug)';
const numbered = (count: number, line: (n: number) => string) =>
  Array.from({ length: count }, (_, n) => `${line(n)}\n`).join('');
const filler = (name: string, count = 20) => numbered(count, (n) => `${name} ${n}`);
const block = (name: string, limit: number) =>
  `function ${name}(task) {\n  const ${name}Limit = ${limit};\n  return ${name}Times(task, ${name}Limit);\n}\n`;
const call = (args: string) => `${filler('top')}show(${args}, "${MARKUP}")\n${filler('end')}`;

const editorHasKeyboard = (window: Window) => window.editor.and(window.page.locator('.focused')).waitFor();

describe('the Slides view', () => {
  const { open, openText } = useWorkbench({ settings: { 'conflictSlides.slidesView': 'onLock' } });

  it('shows a merge, follows slides, clicks and typing, leads to moved lines, and carries the merge to its end', async () => {
    const repository = makeRepository({
      base: {
        'a.txt': call('a, 1'),
        'b.txt': block('retry', 3) + filler('b'),
        'c.txt': block('poll', 3) + filler('c'),
      },
      ours: {
        'a.txt': call('a, 2'),
        'b.txt': block('retry', 5) + filler('b'),
        'c.txt': block('poll', 5) + filler('c'),
      },
      theirs: {
        'a.txt': call('b, 1'),
        'b.txt': filler('b') + block('retry', 3),
        'c.txt': filler('c'),
        'd.txt': block('poll', 3),
      },
    });
    try {
      const window = await open({ folder: repository.root, viewport: { width: 1280, height: 760 } });
      const view = slidesView(window);
      await window.openFile('a.txt');
      await status(window, /^1 conflict/);
      await window.press('Alt+m');
      await untilEqual(view.title, 'a.txt · conflict 1 of 1');
      await untilEqual(() => view.texts('.commit'), ['“ours 1”', '“theirs 1”']);
      assert.deepEqual(
        [await view.texts('.column del'), await view.texts('.column ins')],
        [
          ['1', 'a'],
          ['2', 'b'],
        ],
      );
      assert.deepEqual(await view.marks(), ['', '']);
      assert.deepEqual(await view.texts('.progress'), ['0 of 3 resolved']);
      assert.ok((await view.texts('.column code'))[0].includes(MARKUP));
      assert.equal(await view.frame.locator('img').count(), 0);
      await until(async () => (await window.text()).includes('>>>>>>>'));

      await window.press('o');
      await untilEqual(view.marks, [KEPT, DROPPED]);
      await view.card('theirs').click();
      await untilEqual(view.marks, [DROPPED, KEPT]);
      assert.match(
        (await view.texts('.card[aria-pressed=true]'))[0],
        /theirs (likely|possible|unlikely) drops ours: lacks “2” show\(b, 1, /,
      );
      await editorHasKeyboard(window);
      await view.frame.locator('.column code').first().click();
      await editorHasKeyboard(window);

      await window.press('Shift+B');
      await untilEqual(() => view.texts('.card[aria-pressed=true] .label'), ['theirs + base']);

      await window.press('s');
      await untilEqual(view.marks, [KEPT, KEPT]);
      assert.deepEqual(await view.texts('.notice.novel code'), [`show(b, 2, "${MARKUP}")`]);
      await until(async () => (await window.decorationTexts()).includes('✱ no side wrote this line'));

      await window.press('w');
      await untilEqual(view.isOpen, false);
      await window.press('o', 'w');
      await untilEqual(view.isOpen, true);
      await untilEqual(view.marks, [KEPT, DROPPED]);

      await window.press('e');
      await untilEqual(view.title, 'a.txt · editing at line 21');
      await window.press('Home', ...Array(5).fill('ArrowRight'), 'Delete', 'b');
      await untilEqual(view.marks, [KEPT, KEPT]);

      for (const [file, place, destination, line] of [
        ['b.txt', 'further down', 'b.txt', /^Ln \d\d, Col 3/],
        ['c.txt', 'to d.txt', 'd.txt', /^Ln 2, Col 3/],
      ] as const) {
        await window.openFile(file, 1);
        await untilEqual(view.title, `${file} · conflict at line 1`);
        await window.press('Alt+m', 't');
        await untilEqual(
          () => view.texts('.notice.moved .text'),
          [`Theirs moved these lines ${place}. Our edit does not follow them.`],
        );
        await status(window, /drops ours.* · theirs moved these lines/);
        await window.press('g');
        await status(window, line);
        assert.equal((await window.activeTab()).name, destination);
        await untilEqual(() => view.texts('nav .action'), ['↩ back to the conflict']);
        assert.deepEqual(await view.texts('.ours ins'), ['5']);
      }
      await view.frame.locator('nav .action').click();
      await untilEqual(view.title, 'c.txt · conflict 1 of 1');

      await window.press('t', 'Enter');
      await untilEqual(view.title, 'b.txt · conflict 1 of 1');
      await window.press('o', 'Enter');
      await untilEqual(() => view.texts('.primary'), ['Enter Save and mark 3 files resolved']);
      // The line in a.txt is reported because it was typed. The slides' losses come before it.
      await untilEqual(
        async () =>
          (await view.texts('.entry .open')).map((text) => text.replace(/(dropped|lines) .*/, '$1')).toSorted(),
        [
          ...['a', 'b', 'c'].map((name) => `✓ ${name}.txt ready to mark`),
          '✗ b.txt:1 Their change dropped',
          '✗ c.txt:1 Our change dropped',
          '✱ a.txt:21 New lines',
        ],
      );
      assert.match((await view.texts('.entry')).at(-1), /New lines/);
      await window.press('Enter');
      await untilEqual(() => view.texts('.primary'), ['Continue merge']);
      await window.press('Shift+Alt+M');
      await until(async () => /^[bc]\.txt \(automatic merge/.test((await window.activeTab()).name));
      await view.frame.locator('.primary').click();
      await told(window, /The merge is finished/);
      assert.equal(await view.isOpen(), true);
      assert.deepEqual(await window.notifications(), []);
      assert.equal(repository.run('rev-list', '--merges', '--count', 'HEAD').trim(), '1');
    } finally {
      repository.remove();
    }
  });

  it('folds 5,000 lines, works by keyboard, and says how to start', async () => {
    const version = (value: number) => numbered(5000, (n) => `item${n} = ${value}`);
    const window = await openText(`top\n${diff3(version(1), version(0), version(2))}`);
    const view = slidesView(window);
    await window.runCommand('Conflict Slides: Toggle Slides View');
    await untilEqual(view.title, '1 conflict left');
    assert.deepEqual(await view.texts('.primary'), ['Alt+M Lock the next conflict']);

    await window.press('Alt+m', 't');
    await untilEqual(view.marks, [DROPPED, KEPT]);
    assert.deepEqual(await view.texts('.summary'), ['edits 5000 lines', 'edits 5000 lines']);
    const rows = () => view.frame.locator('.ours .row').count();
    assert.ok((await rows()) < 20);
    await view.frame.locator('.ours .more').click();
    await untilEqual(rows, 500);
    await editorHasKeyboard(window);

    await view.card('ours').focus();
    await window.press('Enter');
    await untilEqual(view.marks, [KEPT, DROPPED]);
    await editorHasKeyboard(window);
    await window.press('q');
    await untilEqual(view.marks, ['', '']);
    await window.runCommand('Conflict Slides: Toggle Slides View');
    await untilEqual(view.isOpen, false);
  });
});
