// For each language, a registry on this machine with four versions of a few packages, and a project that uses it.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { writeFiles } from '../../scripts/lib/project.mjs';

export const NAMES = ['addo', 'addt', 'both', 'still', 'upo', 'upt'];
const VERSIONS = ['1.0.0', '1.0.1', '1.0.2', '1.0.3'];

/** By package, the one version that a project allows, or null for any 1.x. */
export type Wanted = Record<string, string | null>;
type Files = Record<string, string>;

export interface Registry {
  /** Writes the packages into a folder, which is served at `address`. */
  publish(folder: string, address: string): void;
  project(wanted: Wanted, folder: string, address: string): Files;
}

const releases = NAMES.flatMap((name) => VERSIONS.map((version) => ({ name, version })));
const hash = (path: string, algorithm: string, as: 'hex' | 'base64' = 'hex') =>
  createHash(algorithm).update(readFileSync(path)).digest(as);
const lines = (wanted: Wanted, line: (name: string, version: string | null) => string) =>
  Object.entries(wanted)
    .map(([name, version]) => `${line(name, version)}\n`)
    .join('');
const ranges = (wanted: Wanted, prefix = '') =>
  Object.fromEntries(Object.entries(wanted).map(([name, version]) => [prefix + name, version ?? '^1.0.0']));

/** Writes zip files, given by path with the files in each. */
function writeZips(folder: string, zips: Record<string, Files>) {
  const script = `import json, os, sys, zipfile
for path, files in json.load(sys.stdin).items():
    os.makedirs(os.path.dirname(path), exist_ok=True)
    with zipfile.ZipFile(path, 'w') as archive:
        for name, text in files.items(): archive.writestr(name, text)`;
  execFileSync('python3', ['-c', script], { cwd: folder, input: JSON.stringify(zips) });
}

export const node: Registry = {
  publish(folder, address) {
    for (const name of NAMES) {
      const versions = VERSIONS.map((version) => {
        const file = `${name}/-/${name}-${version}.tgz`;
        writeFiles(folder, { 'package/package.json': JSON.stringify({ name, version }), [file]: '' });
        execFileSync('tar', ['-czf', file, 'package'], { cwd: folder });
        const [shasum, sha512] = [hash(join(folder, file), 'sha1'), hash(join(folder, file), 'sha512', 'base64')];
        return [
          version,
          { name, version, dist: { tarball: `${address}/${file}`, shasum, integrity: `sha512-${sha512}` } },
        ];
      });
      const time = Object.fromEntries(VERSIONS.map((version) => [version, '2020-01-01T00:00:00.000Z']));
      const about = { name, 'dist-tags': { latest: VERSIONS.at(-1) }, versions: Object.fromEntries(versions), time };
      writeFiles(folder, { [`${name}/index`]: JSON.stringify(about) });
    }
  },
  project: (wanted, _, address) => ({
    'package.json': JSON.stringify({ name: 'app', version: '1.0.0', private: true, dependencies: ranges(wanted) }),
    '.npmrc': `registry=${address}/\nupdate-notifier=false\n`,
    '.yarnrc': `registry "${address}"\ndisable-self-update-check true\n`,
    '.yarnrc.yml': `npmRegistryServer: "${address}"\nunsafeHttpWhitelist: [127.0.0.1]\nenableTelemetry: false\n`,
  }),
};

export const rust: Registry = {
  publish(folder) {
    for (const { name, version } of releases) {
      writeFiles(join(folder, `${name}-${version}`), {
        'Cargo.toml': `[package]\nname = "${name}"\nversion = "${version}"\n`,
        'src/lib.rs': '',
        '.cargo-checksum.json': JSON.stringify({ files: {}, package: version.replaceAll('.', '').padEnd(64, '0') }),
      });
    }
  },
  project: (wanted, folder) => ({
    'Cargo.toml': `[package]\nname = "app"\nversion = "1.0.0"\n[dependencies]\n${lines(wanted, (name, version) => `${name} = "${version ? `=${version}` : '1'}"`)}`,
    'src/lib.rs': '',
    '.cargo/config.toml': `[net]\noffline = true\n[source.crates-io]\nreplace-with = "here"\n[source.here]\ndirectory = "${folder}"\n`,
  }),
};

export const python: Registry = {
  publish(folder) {
    const wheel = (name: string, version: string) => `${name}-${version}-py3-none-any.whl`;
    const about = (name: string, version: string) => ({
      [`${name}-${version}.dist-info/METADATA`]: `Metadata-Version: 2.1\nName: ${name}\nVersion: ${version}\n`,
    });
    writeZips(
      folder,
      Object.fromEntries(
        releases.map(({ name, version }) => [`${name}/${wheel(name, version)}`, about(name, version)]),
      ),
    );
    for (const name of NAMES) {
      const files = VERSIONS.map((version) => wheel(name, version));
      const links = files.map(
        (file) => `<a href="${file}#sha256=${hash(join(folder, name, file), 'sha256')}">${file}</a>`,
      );
      writeFiles(folder, { [`${name}/index`]: links.join('\n') });
    }
  },
  project: (wanted, _, address) => ({
    'pyproject.toml': `[tool.poetry]\nname = "app"\nversion = "1.0.0"\ndescription = ""\nauthors = []
[tool.poetry.dependencies]\npython = "^3.8"\n${lines(wanted, (name, version) => `${name} = { version = "${version ?? '^1'}", source = "here" }`)}
[[tool.poetry.source]]\nname = "here"\nurl = "${address}"\n`,
    'poetry.toml': '[virtualenvs]\ncreate = false\n',
  }),
};

export const ruby: Registry = {
  publish(folder) {
    const script = `require 'rubygems/package'; require 'json'
specs = JSON.parse(STDIN.read).map do |it|
  Gem::Specification.new(it['name'], it['version']) { |spec| spec.summary = 'A test'; spec.authors = ['Test'] }
end
Dir.chdir('gems') { specs.each { |spec| Gem::Package.build(spec, true) } }
specs.each { |spec| File.binwrite("quick/Marshal.4.8/#{spec.full_name}.gemspec.rz", Gem.deflate(Marshal.dump(spec))) }
{ 'specs' => specs, 'prerelease_specs' => [] }.each do |name, listed|
  File.binwrite("#{name}.4.8.gz", Gem::Util.gzip(Marshal.dump(listed.map { |it| [it.name, it.version, 'ruby'] })))
end`;
    writeFiles(folder, { 'gems/.keep': '', 'quick/Marshal.4.8/.keep': '' });
    execFileSync('ruby', ['-e', script], { cwd: folder, input: JSON.stringify(releases) });
  },
  project: (wanted, folder) => ({
    Gemfile: `source "file://${folder}"\n${lines(wanted, (name, version) => `gem "${name}", "${version ?? '~> 1.0'}"`)}`,
  }),
};

export const php: Registry = {
  publish(folder, address) {
    const versionsOf = (name: string) =>
      VERSIONS.map((version) => [version, { name: `test/${name}`, version, dist: { type: 'zip', url: address } }]);
    const packages = Object.fromEntries(NAMES.map((name) => [`test/${name}`, Object.fromEntries(versionsOf(name))]));
    writeFiles(folder, { 'packages.json': JSON.stringify({ packages }) });
  },
  project: (wanted, folder) => ({
    'composer.json': JSON.stringify({
      repositories: [{ type: 'composer', url: `file://${folder}` }, { 'packagist.org': false }],
      require: ranges(wanted, 'test/'),
    }),
  }),
};

const MODULES = 'example.invalid';

export const go: Registry = {
  publish(folder) {
    const zips: Record<string, Files> = {};
    for (const { name, version } of releases) {
      const [path, module] = [`${MODULES}/${name}`, `module ${MODULES}/${name}\n`];
      writeFiles(join(folder, path, '@v'), {
        [`v${version}.mod`]: module,
        [`v${version}.info`]: JSON.stringify({ Version: `v${version}` }),
      });
      zips[`${path}/@v/v${version}.zip`] = {
        [`${path}@v${version}/go.mod`]: module,
        [`${path}@v${version}/it.go`]: `package ${name}\n`,
      };
    }
    writeZips(folder, zips);
  },
  project: (wanted) => ({
    'go.mod': `module app\n\ngo 1.19\n\nrequire (\n${lines(wanted, (name, version) => `\t${MODULES}/${name} v${version}`)})\n`,
    'main.go': `package main\n\nimport (\n${lines(wanted, (name) => `\t_ "${MODULES}/${name}"`)})\n\nfunc main() {}\n`,
  }),
};
