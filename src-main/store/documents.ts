// Books, markets and sets of scenarios, each under a name.
import { RhoscopeError } from '../../src-core/domain/failure.ts';
import type { Connection } from './connection.ts';

export const DOCUMENT_KINDS = ['book', 'market', 'scenarios'] as const;
export type DocumentKind = (typeof DOCUMENT_KINDS)[number];

export class Documents {
  private readonly connection: Connection;

  constructor(connection: Connection) {
    this.connection = connection;
  }

  list(kind: DocumentKind): string[] {
    const select = 'SELECT name FROM documents WHERE kind = ? ORDER BY fold(name)';
    return this.connection.use((database) => database.prepare<[string], string>(select).pluck().all(kind));
  }

  get(kind: DocumentKind, name: string): unknown {
    const content = this.find(kind, name);
    if (content === undefined) throw new RhoscopeError('not-found', 'name', `There is no ${kind} named ${name}.`);
    return content;
  }

  /** With no content, deletes. Returns what was there. */
  replace(kind: DocumentKind, name: string, content: unknown): unknown {
    return this.connection.atomically((database) => {
      const previous = this.find(kind, name);
      database.prepare('DELETE FROM documents WHERE kind = ? AND name = ?').run(kind, name);
      if (content !== undefined)
        database
          .prepare('INSERT INTO documents VALUES (?, ?, ?, ?)')
          .run(kind, name, new Date().toISOString(), JSON.stringify(content));
      return previous;
    });
  }

  private find(kind: DocumentKind, name: string): unknown {
    const select = 'SELECT content FROM documents WHERE kind = ? AND name = ?';
    const text = this.connection.use((database) => database.prepare<string[], string>(select).pluck().get(kind, name));
    return text === undefined ? undefined : JSON.parse(text);
  }
}
