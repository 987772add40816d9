import { strToU8, zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { readGrid } from '../../src-core/tables/grid.ts';
import { file, inspected, read } from '../support/tables.js';

test.each([
  ['shift_jis', 'データ日付,終値,始値', '8366815b835e93fa95742c8f49926c2c8e6e926c'],
  ['shift_jis', '日付,トヨタ', '93fa95742c83678388835e'],
  ['gb18030', '日期,收盘价,开盘价', 'c8d5c6da2ccad5c5ccbcdb2cbfaac5ccbcdb'],
  ['gb18030', 'Date,贵州茅台,中国平安', '446174652cb9f3d6ddc3a9cca82cd6d0b9fac6bdb0b2'],
  ['big5', '日期,收盤價,開盤價', 'a4e9b4c12ca6acbd4cbbf92cb67dbd4cbbf9'],
  ['euc-kr', '일자,종가,시가', 'c0cfc0da2cc1beb0a12cbdc3b0a1'],
  ['euc-kr', 'Date,삼성전자', '446174652cbbefbcbac0fcc0da'],
  ['euc-jp', '日付,終値,始値', 'c6fcc9d52cbdaac3cd2cbbcfc3cd'],
  ['windows-1251', 'Дата,Цена', 'c4e0f2e02cd6e5ede0'],
  ['windows-1251', 'Date,Сбербанк,Газпром', '446174652cd1e1e5f0e1e0edea2cc3e0e7eff0eeec'],
  ['koi8-r', 'Дата,Закрытие', 'e4c1d4c12cfac1cbd2d9d4c9c5'],
  ['windows-1250', 'Data,Zamknięcie,Najwyższy', '446174612c5a616d6b6e69ea6369652c4e616a7779bf737a79'],
  ['windows-1254', 'Tarih,Kapanış', '54617269682c4b6170616efdfe'],
  ['windows-1252', 'Date,Clôture,Société Générale', '446174652c436cf4747572652c536f6369e974e92047e96ee972616c65'],
  ['windows-1252', 'Datum,Größe,Münchener Rück', '446174756d2c4772f6df652c4dfc6e6368656e65722052fc636b'],
  ['windows-1252', 'Data,Cotação,Variação', '446174612c436f7461e7e36f2c5661726961e7e36f'],
  ['windows-1252', 'Date,Nestlé €', '446174652c4e6573746ce92080'],
])('%s is detected in %s', (encoding, header, hex) => {
  const names = header.split(',');
  const body = `\n2024-01-15${',100.5'.repeat(names.length - 1)}`.repeat(300);
  const { rows, warnings } = readGrid(file(Buffer.concat([Buffer.from(hex, 'hex'), Buffer.from(body)])));
  expect(rows[0]).toEqual(names);
  expect(warnings).toEqual([expect.stringContaining(`read as ${encoding}`)]);
});

describe('workbooks', () => {
  const cellXml = (cell) => {
    if (typeof cell === 'number') return `<c><v>${cell}</v></c>`;
    return cell.startsWith('<') ? cell : `<c t="inlineStr"><is><t>${cell}</t></is></c>`;
  };
  function workbook(rows, properties = '') {
    const parts = {
      'xl/workbook.xml': `<workbook>${properties}<sheet name="S" r:id="a"/></workbook>`,
      'xl/_rels/workbook.xml.rels': '<all><Relationship Id="a" Target="worksheets/sheet1.xml"/></all>',
      'xl/sharedStrings.xml': '<sst><si><t>Adj_x000D_\nClose</t></si></sst>',
      'xl/worksheets/sheet1.xml': `<d>${rows.map((row) => `<row>${row.map(cellXml).join('')}</row>`).join('')}</d>`,
    };
    return zipSync(Object.fromEntries(Object.entries(parts).map(([name, xml]) => [name, strToU8(xml)])));
  }
  const FROM_1904 = '<workbookPr date1904="1"/>';
  const body = (last) => [
    [45306, 100],
    [45307, 101],
    [45308, last],
    [45309, 103],
  ];

  test.each([[[['Date', 'Close']]], [[]]])('unstyled dates count from 1904 where the workbook does: %j', (header) => {
    const rows = [0, 1, 2].map((i) => [43844 + i, 40000 + i]);
    expect(read(workbook([...header, ...rows], FROM_1904)).history).toMatchObject({
      dates: ['2024-01-15', '2024-01-16', '2024-01-17'],
      prices: [[40000, 40001, 40002]],
    });
  });

  test('so do expiries, but not strikes', () => {
    const { rows } = readGrid(
      file(
        workbook(
          [
            ['Strike', 'Expiry'],
            [43844, 43844],
          ],
          FROM_1904,
        ),
      ),
    );
    expect(rows[1]).toEqual([43844, '2024-01-15']);
  });

  test('escaped characters are restored', () => {
    const { rows } = readGrid(
      file(
        workbook([
          ['<c t="s"><v>0</v></c>', 'A_x000a_B', '_x005F_x000D_'],
          [1, 2, 3],
        ]),
      ),
    );
    expect(rows[0]).toEqual(['Adj Close', 'A B', '_x000D_']);
  });

  test.each([
    ['<c><f>B3+1</f></c>', ''],
    ['<c><f>B3+1</f><v/></c>', ''],
    ['<c><f t="shared" si="0"/></c>', ''],
    ['<c><f>B3+1</f><v>0</v></c>', '<calcPr fullCalcOnLoad="1"/>'],
  ])('a formula with no saved value is named: %s', (cell, properties) => {
    const { history } = read(workbook([['Date', 'Close'], ...body(cell)], properties));
    expect(history.prices).toEqual([[100, 101, 103]]);
    expect(history.warnings[0]).toMatch(/a\.csv, column 2 \(row 4\): formulas with no saved value/);
  });

  test('saved values are used, an empty text too', () => {
    expect(read(workbook([['Date', 'Close'], ...body('<c><f>B3+1</f><v>102</v></c>')])).warnings).toEqual([]);
    expect(readGrid(file(workbook(body('<c t="str"><f>""</f><v></v></c>')))).warnings).toEqual([]);
  });

  test('a sheet of nothing but such formulas is refused for that reason', () => {
    const rows = [15, 16, 17].map((day) => [`2024-01-${day}`, '<c><f>BDH()</f></c>']);
    expect(inspected(workbook([['Date', 'Close'], ...rows])).error.message).toMatch(/no saved value/);
  });
});
