import AxeBuilder from '@axe-core/playwright';
import { expect } from 'vitest';
import { windowTest } from '../support/window-tests.js';

for (const theme of ['light', 'dark']) {
  windowTest(`every screen passes the WCAG A and AA rules of axe, in the ${theme} theme`, async (open) => {
    const { page, button, price } = await open(theme);
    await price();
    await button('Save run').click();
    await button('Save').click();
    const violations = [];
    for (const screen of ['Price', 'Compare', 'Calibrate', 'Book', 'Validate', 'History']) {
      await page.getByRole('group', { name: 'Screens' }).getByRole('button', { name: screen }).click();
      await page.waitForFunction(() => !globalThis.document.querySelector('.stale'));
      const found = await new AxeBuilder({ page })
        .setLegacyMode()
        .withTags(['wcag2a', 'wcag2aa'])
        .exclude('.stale')
        .analyze();
      violations.push(...found.violations.map(({ id, nodes }) => `${screen}: ${id} at ${nodes[0].html}`));
    }
    expect(violations).toEqual([]);
  });
}
