import { Parser } from 'htmlparser2';

export type Attributes = Record<string, string | undefined>;

export interface XmlVisitor {
  open?(tag: string, attributes: Attributes): void;
  /** `text` is what stood since the last opening tag. */
  close?(tag: string, text: string): void;
}

/** Walks a document without building it in memory. Tags come without their namespace prefix. */
export function walkXml(bytes: Uint8Array | undefined, { open, close }: XmlVisitor): void {
  const local = (tag: string): string => tag.slice(tag.indexOf(':') + 1);
  let text = '';
  const handler = {
    onopentag(tag: string, attributes: Attributes): void {
      text = '';
      open?.(local(tag), attributes);
    },
    ontext: (piece: string): string => (text += piece),
    onclosetag: (tag: string): void => close?.(local(tag), text),
  };
  new Parser(handler, { xmlMode: true }).end(new TextDecoder().decode(bytes));
}

/** A workbook writes a character that XML cannot hold, such as a carriage return, as `_x000D_`. */
export function unescaped(text: string): string {
  return text.replace(/_x([\da-f]{4})_/gi, (_, code: string) => String.fromCharCode(Number.parseInt(code, 16)));
}

export function elementsNamed(bytes: Uint8Array | undefined, name: string): Attributes[] {
  const found: Attributes[] = [];
  walkXml(bytes, { open: (tag, attributes) => tag === name && found.push(attributes) });
  return found;
}
