import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { temporaryFolder } from './cleanup.mjs';

// A window with nothing in it but the work, which asks nothing of any outside host.
const QUIET = {
  'chat.disableAIFeatures': true,
  'extensions.autoCheckUpdates': false,
  'extensions.ignoreRecommendations': true,
  'files.autoSave': 'off',
  'git.openRepositoryInParentFolders': 'never',
  'json.schemaDownload.enable': false,
  'npm.fetchOnlinePackageInfo': false,
  'security.workspace.trust.startupPrompt': 'never',
  'telemetry.telemetryLevel': 'off',
  'typescript.disableAutomaticTypeAcquisition': true,
  'update.mode': 'none',
  'workbench.enableExperiments': false,
  'workbench.secondarySideBar.defaultVisibility': 'hidden',
  'workbench.startupEditor': 'none',
  'workbench.tips.enabled': false,
  'workbench.welcomePage.walkthroughs.openOnInstall': false,
};

function writeLayer({ userData }, layer, settings) {
  mkdirSync(join(userData, layer), { recursive: true });
  writeFileSync(join(userData, layer, 'settings.json'), JSON.stringify(settings, null, 2));
}

/** Replaces the settings of a profile, for the windows opened from now on. */
export function writeSettings(profile, settings) {
  writeLayer(profile, 'User', { ...QUIET, ...settings });
  overrideSettings(profile, {});
}

/** For open windows. code-server misses a change to the user's settings file, but watches this one above it. */
export function overrideSettings(profile, settings) {
  writeLayer(profile, 'Machine', settings);
}

export function writeKeybindings({ userData }, bindings) {
  writeFileSync(join(userData, 'User/keybindings.json'), JSON.stringify(bindings));
}

/** A clean, temporary VS Code profile. */
export function createProfile(settings = {}) {
  const folder = temporaryFolder('profile');
  const profile = { userData: join(folder, 'data'), extensions: join(folder, 'extensions') };
  mkdirSync(profile.extensions);
  writeSettings(profile, settings);
  return profile;
}

export function profileFlags({ userData, extensions }) {
  return [`--user-data-dir=${userData}`, `--extensions-dir=${extensions}`];
}
