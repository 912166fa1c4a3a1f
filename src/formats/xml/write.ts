export const XML_DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>';

export type Attributes = Record<string, string | number | undefined>;

const ENTITIES: Record<string, string> = { '<': '&lt;', '>': '&gt;', '&': '&amp;', '"': '&quot;' };

/** Control characters, which XML cannot hold or would change, become spaces, and half characters a question mark. */
export function plainText(text: string): string {
  return text.replace(/\p{Cc}/gu, ' ').replace(/[\p{Cs}\ufffe\uffff]/gu, '?');
}

export function xmlDocument(lines: string[]): string {
  return [XML_DECLARATION, ...lines, ''].join('\n');
}

/** An element on one line. `content` is markup. */
export function tag(name: string, attributes: Attributes, content = ''): string {
  return content === '' ? `<${head(name, attributes)}/>` : `<${head(name, attributes)}>${content}</${name}>`;
}

export function textTag(name: string, attributes: Attributes, text: string): string {
  return tag(name, attributes, escape(text, /[<>&]/g));
}

/** The lines of an element around the lines of its children. Empty lines are left out. */
export function block(name: string, attributes: Attributes, lines: string[]): string[] {
  const inside = lines.filter(Boolean).map((line) => `  ${line}`);
  return inside.length === 0 ? [tag(name, attributes)] : [`<${head(name, attributes)}>`, ...inside, `</${name}>`];
}

function head(name: string, attributes: Attributes): string {
  const given = Object.entries(attributes).filter(([, value]) => value !== undefined);
  return name + given.map(([key, value]) => ` ${key}="${escape(String(value), /[<>&"]/g)}"`).join('');
}

function escape(text: string, special: RegExp): string {
  return plainText(text).replace(special, (character) => ENTITIES[character]);
}
