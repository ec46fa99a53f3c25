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

const manifest = (version) => {
  const added = { ours: { 'decimal.js': '^10.4.3' }, theirs: { dayjs: '^1.11.13' } }[version];
  const content = {
    name: 'corner-shop',
    version: { base: '1.4.0', ours: '1.4.1', theirs: '1.5.0' }[version],
    description: 'The cart and checkout of a small shop',
    private: true,
    license: 'MIT',
    type: 'module',
    dependencies: { cors: '^2.8.5', ...added, express: '^4.21.0' },
  };
  return `${JSON.stringify(content, null, 2)}\n`;
};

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
    'CHANGELOG.md': changelog(version),
    'package.json': manifest(version),
    'src/cart.ts': cart(version),
    'src/shipping.ts': shipping(version),
    'src/types.ts': TYPES,
    ...{ ours: { 'src/tax.ts': TAX }, theirs: { 'src/coupons.ts': COUPONS } }[version],
  };
}
