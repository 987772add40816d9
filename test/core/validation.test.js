import { expect, onTestFinished, test, vi } from 'vitest';
import { validate, validationReport } from '../../src-core/index.ts';

test('a stencil coefficient that is off by a thousandth fails the tables', async () => {
  const stencil = '../../src-core/engines/pde/stencil.ts';
  vi.resetModules();
  vi.doMock(stencil, async (original) => {
    const real = await original();
    const centralDifferences = (...args) => {
      const { first, second } = real.centralDifferences(...args);
      return { first, second: second.map((weight) => 1.001 * weight) };
    };
    return { ...real, centralDifferences };
  });
  onTestFinished(() => vi.doUnmock(stencil));
  const broken = await import('../../src-core/index.ts');
  expect(broken.validate({ only: ['christara-4.4', 'leung-5.5', 'thesis-2.3'] })).toMatchObject({
    passed: 0,
    failed: 3,
  });
});

test('the report is one page with nothing to fetch, and its text is escaped', () => {
  const html = validationReport(validate({ only: ['thesis-2.5'] }), '<1>', '2030-01-01');
  expect(html).toContain('Of 1 table: 1 to the printed digits, 0 in order or limit, 0 with a known gap, and 0 failed');
  expect(html).toContain('&#60;1&#62;');
  expect(html).not.toMatch(/<script|<link|src=|https?:/);
});

test('an unknown table is refused', () => {
  expect(validate({ only: ['thesis-9.9'] }).error.field).toBe('only[0]');
});

test('a table with a known gap passes, says why, and is not counted with those that match', () => {
  const found = validate({ only: ['thesis-2.5', 'chiarella-1', 'benchmark-choi', 'benchmark-haug'] });
  expect(found).toMatchObject({ passed: 5, failed: 0, sameDigits: 1, withGap: 1 });
  expect(found.tables.flatMap(({ id, gap }) => (gap ? id : []))).toEqual(['chiarella-1']);
  expect(validationReport(found, '1', '2030-01-01')).toMatch(/known gap<.*Known gap: The paper is up to 9e-5 low/s);
});
