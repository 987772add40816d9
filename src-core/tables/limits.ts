/** The largest tables read. Each is far above real use, and low enough that a file cannot exhaust memory. */
export const TABLE_LIMITS = {
  fileBytes: 64 * 2 ** 20,
  /** The parts of a workbook that are read, once unzipped. */
  unzippedBytes: 256 * 2 ** 20,
  /** As in Excel. */
  rows: 1_048_576,
  columns: 16_384,
  cells: 20_000_000,
  /** Joined into one history. */
  series: 500,
} as const;
