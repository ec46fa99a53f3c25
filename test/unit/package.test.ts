import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import { join, posix } from 'node:path';
import manifest from '../../package.json';
import { extensionPages, manualFiles } from '../../scripts/lib/pages.mjs';
import { root } from '../../scripts/lib/project.mjs';

const targets = (page: string) => [...page.matchAll(/\]\(([^)\s]+)\)/g)].map(([, target]) => target);

describe("the extension's page", () => {
  it('has no link or picture that leads nowhere, while the project has no address', () => {
    for (const repository of [undefined, 'https://example.invalid/owner/name.git']) {
      const page = extensionPages(repository)['README.md'];
      assert.deepEqual(targets(page), []);
      assert.match(page, /has a first merge in pictures, every/);
    }
  });

  it('gets its picture and links from `repository`, in each form that npm takes', () => {
    const github = ['https://github.com/owner/name/raw/HEAD/', 'https://github.com/owner/name/blob/HEAD/'];
    const gitlab = ['https://gitlab.com/a/b/c/-/raw/HEAD/', 'https://gitlab.com/a/b/c/-/blob/HEAD/'];
    for (const [repository, [pictures, pages]] of [
      [{ type: 'git', url: 'git+https://github.com/owner/name.git' }, github],
      ['git@github.com:owner/name.git', github],
      ['github:owner/name', github],
      ['owner/name', github],
      ['https://gitlab.com/a/b/c', gitlab],
    ] as const) {
      const [picture, ...links] = targets(extensionPages(repository)['README.md']);
      assert.deepEqual([picture, links[0]], [`${pictures}media/demo.gif`, `${pages}docs/guide.md`]);
      for (const link of links) assert.ok(existsSync(join(root, link.replace(pages, '').replace(/#.*/, ''))), link);
    }
  });

  it('names commands that exist, and has a changelog for this version', () => {
    const pages = extensionPages(undefined);
    const named = [
      ...Object.values(pages)
        .join()
        .matchAll(/\*\*Conflict Slides: (.+?)\*\*/g),
    ].map(([, title]) => title);
    const titles = manifest.contributes.commands.map(({ title }) => title);
    assert.ok(named.includes('Open Manual'));
    for (const title of named) assert.ok(titles.includes(title), title);
    assert.equal(/^## (.*)/m.exec(pages['CHANGELOG.md'])[1], manifest.version);
  });
});

describe('the manual in the package', () => {
  const files: Record<string, string | Buffer> = manualFiles(undefined);
  const anchors = (page: string) =>
    [...page.matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );

  it('has every page, heading and picture that it links to', () => {
    const broken = Object.entries(files).flatMap(([name, page]) =>
      targets(typeof page === 'string' ? page : '')
        .filter((target) => {
          const [path, anchor] = target.split('#');
          const linked = path ? files[posix.join(posix.dirname(name), path)] : page;
          return !/^https?:/.test(target) && !(linked && (!anchor || anchors(String(linked)).includes(anchor)));
        })
        .map((target) => `${name}: ${target}`),
    );
    assert.deepEqual(broken, []);
    assert.ok(targets(String(files['guide.md'])).some((target) => target.endsWith('.png')));
  });

  it("lists each of the users' pages in its contents", () => {
    const pages = Object.keys(files).filter((name) => /^(?!index)[^/]+\.md$/.test(name));
    assert.deepEqual(targets(String(files['index.md'])).sort(), pages.sort());
  });
});
