// Each function gives a file as it stands in one version: 'base', 'ours' (main) or 'theirs' (the topic branch).

const cart = (version) => {
  const by = (texts) => texts[version] ?? '';
  return `${by({ ours: "import { taxRate } from './tax';\n", theirs: "import { discount } from './coupons';\n" })}\
import type { Cart, Item } from './types';

export function subtotal(items: Item[]): number {
  return items.reduce((sum, item) => sum + item.price * item.quantity, 0);
}

/** A price in cents, as the customer reads it. */
${by({
  base: "export function formatPrice(cents: number, locale = 'en-US', currency = 'USD') {",
  ours: "export function formatPrice(cents: number, locale = 'en-GB', currency = 'USD') {",
  theirs: "export function formatPrice(cents: number, locale = 'en-US', currency = 'EUR') {",
})}
  const format = new Intl.NumberFormat(locale, { style: 'currency', currency });
  return format.format(cents / 100);
}

${by({
  ours: `export function salesTax({ items, country }: Cart): number {
  return Math.round(subtotal(items) * taxRate(country));
}

`,
  theirs: `export function savings({ items, coupon }: Cart): number {
  return coupon ? discount(coupon, subtotal(items)) : 0;
}

`,
})}\
export function isEmpty(cart: Cart): boolean {
  return cart.items.length === 0;
}
`;
};

const shipping = (version) => `import { subtotal } from './cart';
import type { Cart } from './types';

const FREE_FROM_CENTS = ${{ base: 5000, ours: 7500, theirs: 4000 }[version]};
const FLAT_RATE_CENTS = 495;

export function shippingCost(cart: Cart): number {
  return subtotal(cart.items) >= FREE_FROM_CENTS ? 0 : FLAT_RATE_CENTS;
}
`;

const json = (content, indent = 2) => `${JSON.stringify(content, null, indent)}\n`;

// The dependencies are folders of the project, so that npm can regenerate the lock file offline.
const packagesIn = (version) => ['address', ...({ ours: ['money'], theirs: ['dates'] }[version] ?? []), 'receipt'];

const project = (version) => ({
  name: 'corner-shop',
  version: { base: '1.4.0', ours: '1.4.1', theirs: '1.5.0' }[version],
  license: 'MIT',
  dependencies: Object.fromEntries(packagesIn(version).map((name) => [name, `file:vendor/${name}`])),
});

function manifest(version) {
  const { license, dependencies, ...identity } = project(version);
  const description = 'The cart and checkout of a small shop';
  return json({ ...identity, description, private: true, license, type: 'module', dependencies });
}

function lockFile(version) {
  const names = packagesIn(version);
  const packages = Object.fromEntries([
    ['', project(version)],
    ...names.map((name) => [`node_modules/${name}`, { resolved: `vendor/${name}`, link: true }]),
    ...names.map((name) => [`vendor/${name}`, { version: '1.0.0' }]),
  ]);
  return json({ name: packages[''].name, version: packages[''].version, lockfileVersion: 3, requires: true, packages });
}

function notebook(version) {
  const firstCount = { base: 1, ours: 4, theirs: 9 }[version];
  const days = { base: 7, ours: 5, theirs: 3 }[version];
  const orders = [12, 18, 9, 22, 31, 27, 15];
  const total = orders.slice(-days).reduce((sum, count) => sum + count);
  const text = (id, line) => ({ cell_type: 'markdown', id, metadata: {}, source: [line] });
  const code = (id, offset, lines, printed) => ({
    cell_type: 'code',
    execution_count: firstCount + offset,
    id,
    metadata: {},
    outputs: [{ name: 'stdout', output_type: 'stream', text: [`${printed}\n`] }],
    source: lines.join('\n').split(/(?<=\n)/),
  });
  const cells = [
    text('title', { base: '# Sales', ours: '# Sales before tax', theirs: '# Sales with coupons' }[version]),
    code('orders', 0, [`orders = [${orders.join(', ')}]`, 'print(len(orders))'], orders.length),
    code('recent', 1, [`recent = orders[-${days}:]`, 'print(sum(recent))'], total),
    ...(version === 'theirs' ? [code('best', 2, ['print(max(orders))'], Math.max(...orders))] : []),
  ];
  return json({ cells, metadata: { language_info: { name: 'python' } }, nbformat: 4, nbformat_minor: 5 }, 1);
}

const changelog = (version) => `# Changelog

## Unreleased

- Keep the cart after signing in.
${
  {
    base: '',
    ours: '- Charge sales tax by country.\n- Ship for free from 75.00.\n',
    theirs: '- Accept coupon codes at checkout.\n- Show prices in euros.\n',
  }[version]
}
## 1.4.0

- Add a flat shipping rate.
`;

const TYPES = `export interface Item {
  name: string;
  price: number;
  quantity: number;
}

export interface Cart {
  items: Item[];
  country: string;
  coupon?: string;
}
`;

const TAX = `const RATES: Record<string, number> = { DE: 0.19, FR: 0.2, GB: 0.2 };

export function taxRate(country: string): number {
  return RATES[country] ?? 0;
}
`;

const COUPONS = `const PERCENT_OFF: Record<string, number> = { WELCOME: 10, SPRING: 15 };

export function discount(coupon: string, cents: number): number {
  return Math.round((cents * (PERCENT_OFF[coupon] ?? 0)) / 100);
}
`;

/** The text of every file of the demo project in one version, by path. */
export function demoFiles(version) {
  return {
    '.npmrc': 'offline=true\nupdate-notifier=false\n',
    'CHANGELOG.md': changelog(version),
    'package-lock.json': lockFile(version),
    'package.json': manifest(version),
    'stats/sales.ipynb': notebook(version),
    ...Object.fromEntries(
      packagesIn(version).map((name) => [`vendor/${name}/package.json`, json({ name, version: '1.0.0' })]),
    ),
    'src/cart.ts': cart(version),
    'src/shipping.ts': shipping(version),
    'src/types.ts': TYPES,
    ...{ ours: { 'src/tax.ts': TAX }, theirs: { 'src/coupons.ts': COUPONS } }[version],
  };
}
