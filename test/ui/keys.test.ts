import assert from 'node:assert/strict';
import { nth, three, twoWay } from '../support/conflicts';
import { notification, onDisk, quickPickRow, status, useWorkbench } from './suite';
import { until, untilEqual } from './workbench';

describe('keys and lenses', () => {
  const { openText, log } = useWorkbench({ settings: { 'conflictSlides.slideOrder': 'fixed' } });

  it('takes a whole burst of keys in order, from Alt+M to typing after `e`', async () => {
    const window = await openText(three());
    await window.press(
      'Alt+m',
      'Tab',
      'Enter',
      'n',
      'ArrowRight',
      'Enter',
      'x',
      'Shift+T',
      'Shift+B',
      'Shift+O',
      'u',
      'e',
    );
    await window.press('f', 'Shift+Digit9', 'x', 'Shift+Digit0', ';', 'Space', 't', 'Shift+O', 'Shift+Digit1');
    await untilEqual(() => window.text(), three('o1\n', 't2\n', 'f(x); tO!t3\nb3\n'));
  });

  it('shows a slide for each key, ignores stray ones, and undoes step by step', async () => {
    const window = await openText(three());
    await window.press('Alt+m');
    const steps = [
      ['o', 'o1\n'],
      ['b', 'b1\n'],
      ['a', 'o1\nt1\n'],
      ['Shift+A', 't1\no1\n'],
      ['Shift+Tab', 'o1\nt1\n'],
      ['p', 'b1\n'],
      ['ArrowLeft', 't1\n'],
      ['1', 'o1\n'],
      ['Control+z', 't1\n'],
      ['Shift+F', twoWay('o1\n', 't1\n')],
      ['f', nth(1)],
      ['t', 't1\n'],
    ];
    for (const [key, slide] of steps) {
      await window.press(key);
      await untilEqual(() => window.text(), three(slide));
    }
    await status(window, /^conflict 1\/3 · slide 2\/5 · theirs \(topic\)/);
    await window.press('Shift+V', 'Control+c', 'Control+x', 'Delete', 'Control+v', 'Shift+Enter', 'Control+Backspace');
    await window.type('hjkzZ0,.;[]-=+_"<>{}!@');
    await window.press('Shift+O');
    await untilEqual(() => window.text(), three('t1\no1\n'));
    await window.press('Enter', 'b', 'Enter', 'x', 'Control+z', 'Control+z');
    await untilEqual(() => window.text(), three('t1\no1\n'));
    await status(window, /^conflict 2\/3 · slide 0/);
    await window.press('o', 'Enter', 'b', 'Escape');
    await status(window, /^1 conflict$/);
    for (const earlier of [three('t1\no1\n'), three()]) {
      await window.press('Control+z');
      await untilEqual(() => window.text(), earlier);
    }
    await untilEqual(() => window.activeTab(), { name: 'notes.txt', dirty: false });
  });

  it('takes no keys from the find box, a second view or another file', async () => {
    const window = await openText(three(), { files: { 'other.txt': '' } });
    await window.press('Alt+m', 'o');
    await status(window, /slide 1\/5/);
    await status(window, /q quit/);
    await window.press('Control+f');
    const find = window.page.locator('.find-widget.visible textarea').first();
    await find.fill('');
    await window.type('tq');
    assert.equal(await find.inputValue(), 'tq');
    await window.press('Escape', 'Control+Backslash');
    await until(async () => (await window.page.locator('.editor-group-container').count()) === 2);
    await window.openFile('other.txt');
    await window.type('tq');
    await untilEqual(() => window.text(), 'tq');
    await window.openFile('notes.txt', 1);
    await until(async () => !(await window.statusBar()).join().includes('q quit'));
    await window.page.keyboard.type('tq', { delay: 200 });
    await untilEqual(() => window.text(), `tq${three('o1\n')}`);
    await window.press('Control+1');
    await until(async () => {
      await window.press('Shift+Tab');
      return (await window.text()).includes('o1\n||||');
    });
  });

  it('keeps the cursor in the region while the view scrolls freely', async () => {
    const window = await openText(nth(1) + Array.from({ length: 300 }, (_, line) => `line ${line}\n`).join(''));
    await window.press('Alt+m', 'a');
    await status(window, /ours \+ theirs/);
    await window.press('ArrowDown', 'ArrowDown', 'ArrowDown', 'ArrowDown');
    await status(window, /^Ln 2,/);
    await window.editor.hover();
    await until(async () => {
      await window.page.mouse.wheel(0, 1000);
      return (await window.lines()).includes('line 100');
    });
    await status(window, /^Ln 2,/);
  });

  it('scrolls to a slide, and unfolds it', async () => {
    const numbered = (word: string, count: number) =>
      Array.from({ length: count }, (_, n) => `    ${word} ${n}\n`).join('');
    const window = await openText(
      `def f():\n${numbered('above', 3)}${twoWay(numbered('ours', 120), numbered('theirs', 3))}${numbered('below', 200)}`,
    );
    await window.runCommand('Fold All');
    await until(async () => (await window.lines()).length < 10);
    await window.press('Alt+m');
    await until(async () => (await window.lines()).includes('    ours 1'));
    await window.press('PageDown', 'PageDown', 'PageDown');
    await until(async () => Number(/ours (\d+)/.exec(await window.text())?.[1]) > 30);
    await window.press('t');
    await until(async () => (await window.lines()).includes('    theirs 0'));
  });

  it('keeps the lock when auto-save trims its slide', async () => {
    const settings = { 'files.autoSave': 'onFocusChange', 'files.trimTrailingWhitespace': true };
    const original = three(twoWay('o1\n', 't1 \nt2 \n'));
    const window = await openText(original, { settings });
    await window.press('Alt+m', 't', 'Shift+Slash');
    await untilEqual(() => onDisk(window).includes('t2\nb\n'), true);
    await window.press('Escape', 'o', 'q');
    await untilEqual(() => window.text(), original);
    await window.page.keyboard.press('Control+s', { delay: 300 });
    await untilEqual(() => onDisk(window), original.replaceAll(' \n', '\n'));
  });

  it('has one row of lenses for each conflict, which do it all by mouse', async () => {
    const window = await openText(three());
    await untilEqual(() => window.lenses(), Array(3).fill(['slides (Alt+M)', 'ours', 'theirs', 'both', 'base']));
    await window.clickLens('both', 2);
    await untilEqual(() => window.text(), three(nth(1), nth(2), 'o3\nt3\n'));
    await window.clickLens('slides (Alt+M)');
    await window.clickLens('‹ previous');
    await until(async () => (await window.lenses())[0].includes('slide 5/5 · theirs + ours'));
    assert.deepEqual((await window.decorationTexts()).slice(0, 2), ['← theirs', '← ours']);
    await window.clickLens('accept');
    await untilEqual(() => window.text(), three('t1\no1\n', nth(2), 'o3\nt3\n'));
  });

  it('works from the palette, with lenses and locked keys off', async () => {
    const settings = { 'editor.codeLens': false, 'conflictSlides.keys.enabled': false };
    const window = await openText(three(), { settings });
    await window.runCommand('Conflict Slides: Next Slide');
    await window.runCommand('Conflict Slides: Append');
    await window.pick('base');
    await untilEqual(() => window.text(), three('o1\nb1\n'));
    await window.runCommand('Conflict Slides: Accept');
    await status(window, /^2 conflicts$/);
  });

  it('picks lines by keyboard with a live preview, and runs a key from the help', async () => {
    const window = await openText(twoWay('o1\no2\n', 't1\nt2\n'));
    await window.press('Alt+m', 'l');
    await quickPickRow(window, /^t2/);
    await window.press('ArrowDown', 'Space');
    await untilEqual(() => window.text(), 'o1\n');
    await window.press('Escape');
    await untilEqual(() => window.text(), twoWay('o1\no2\n', 't1\nt2\n'));
    await window.press('l');
    await quickPickRow(window, /^t2/);
    await window.press('ArrowDown', 'ArrowDown', 'ArrowDown', 'Space');
    await untilEqual(() => window.text(), 't1\n');
    await window.press('ArrowUp', 'Space', 'Enter');
    await untilEqual(() => window.text(), 't1\no2\n');
    await window.press('Shift+Slash');
    await quickPickRow(window, /^Tab, Right, n Next Slide/);
    await window.pick('t');
    await untilEqual(() => window.text(), 't1\nt2\n');
  });

  it('keeps the keyboard with the lock while a comparison is open', async () => {
    const window = await openText(three());
    const groups = () => window.page.locator('.editor-group-container').count();
    await window.press('Alt+m', 'd', 't', 'Enter', 'Shift+D', 'b');
    await untilEqual(groups, 3);
    await untilEqual(() => window.text(), three('t1\n', 'b2\n'));
    await window.press('d', 'o');
    await untilEqual(groups, 1);
    await untilEqual(() => window.text(), three('t1\n', 'o2\n'));
  });

  it('asks how to read ambiguous markers, and says why nothing else happened', async () => {
    const ambiguous = twoWay('Install\n=======\no\n', 't\n').replace('topic', '$(bug) [x](command:y)');
    const window = await openText(ambiguous + twoWay('o\n', 't\n'));
    await window.runCommand('Conflict Slides: Resolve All Conflicts With…');
    await window.pick('theirs');
    await notification(window, /Changed 1 conflict\. Left 1 \(line 1\)\. The markers are ambiguous/);
    await window.press('Control+Home', 'Alt+m', 't');
    await window.pick('ours: 3 lines · theirs: 1 line');
    await untilEqual(() => window.text(), 't\nt\n');
    await status(window, /theirs \(\$\(bug\) \[x\]\(command:y\)\)/);
    await window.press('b');
    await notification(window, /There is no base/);
    await until(() => log().includes('[warning] There is no base'));
  });

  it('puts suggestions in the refactor preview, and applies only the ticked ones', async () => {
    const trivial = (word: string) => twoWay(`${word}\n`, `${word}\n`);
    const dropping = twoWay('limit = 2\n', 'limit = 3\n');
    const window = await openText(three(trivial('one'), dropping, ''));
    await window.runCommand('Conflict Slides: Review Suggestions in All Files');
    const boxes = window.page.locator('.bulk-edit-panel .textedit [role=checkbox]');
    await window.page.locator('.bulk-edit-panel .category', { hasText: /^\d\. \w.* · drops/ }).waitFor();
    await untilEqual(() => boxes.count(), 2);
    await boxes.first().click();
    await window.page.locator('.bulk-edit-panel .monaco-button', { hasText: 'Apply' }).click();
    await window.openFile('notes.txt');
    await untilEqual(() => window.text(), three('one\n', dropping, ''));
  });

  it("wins the keys from a Vim extension's bindings while locked, and gives them back afterwards", async () => {
    const window = await openText(nth(1), { settings: { 'vimKeys.enabled': true } });
    await window.press('Alt+m', 'Tab', 'ArrowRight', 'ArrowRight', 'ArrowLeft');
    await untilEqual(() => window.text(), 't1\n');
    await window.press('Delete', 'Backspace', 'o');
    await untilEqual(() => window.text(), 'o1\n');
    await window.press('Escape');
    await status(window, /^1 conflict$/);
    await untilEqual(() => window.text(), nth(1));
    await window.press('Tab');
    await untilEqual(() => window.text(), `vim${nth(1)}`);
  });

  it('announces each slide to screen readers', async () => {
    const window = await openText(three(), { settings: { 'editor.accessibilitySupport': 'on' } });
    await window.press('Alt+m', 't');
    const alerts = async () => (await window.page.locator('.monaco-aria-container').allTextContents()).join();
    await until(async () => (await alerts()).includes('slide 2/5 · theirs (topic)'));
    await window.page.locator('.statusbar-item [role=status][aria-label*="theirs (topic)"]').waitFor();
  });

  it('resumes an auto-saved slide after a reload and after a crash', async () => {
    const window = await openText(three(), {
      settings: { 'files.autoSave': 'afterDelay', 'files.autoSaveDelay': 100 },
    });
    await window.press('Alt+m', 'Backspace', 't');
    await untilEqual(() => onDisk(window), three(nth(1), 't2\n'));
    await window.reload();
    await status(window, /conflict 2\/3 · slide 2\/5/);
    await window.editor.click();
    await window.press('x');
    await untilEqual(() => onDisk(window), three(nth(1), ''));
    await window.page.reload();
    await window.ready();
    await window.openFile('notes.txt');
    await status(window, /conflict 2\/3/);
    await window.press('q');
    await untilEqual(() => onDisk(window), three());
  });

  it('offers the original when the slide is edited from elsewhere', async () => {
    const window = await openText(three());
    await window.press('Alt+m', 't');
    await status(window, /slide 2\/5/);
    await window.runCommand('Indent Line');
    await window.clickNotificationButton('Restore Original Conflict');
    await untilEqual(() => window.text(), three());
  });
});
