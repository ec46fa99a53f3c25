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

/** Replaces the user settings of a profile. */
export function writeSettings({ userData }, settings) {
  mkdirSync(join(userData, 'User'), { recursive: true });
  writeFileSync(join(userData, 'User/settings.json'), JSON.stringify({ ...QUIET, ...settings }, null, 2));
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
