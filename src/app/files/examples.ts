import type { Net } from '../../net/types';
import FIRST from './first-example.json';

/** The nets on which the product-form stopping criteria were published. */
export const PAPER_EXAMPLES = ['two-place', 'open-five'];

/** The files in public/examples, in the gallery's order. */
export const EXAMPLES = [
  ...PAPER_EXAMPLES,
  'shared-link',
  'queue',
  'central-server',
  'fork-join',
  'kanban',
  'readers-writers',
  'shared-memory',
  'philosophers',
  'redundancy',
  'fixed-service',
  'maintenance',
  'safety-function',
  'plant',
  'timeout',
  'web-service',
  'call-centre',
  'microservice',
  'cluster',
  'server-farm',
];

export async function fetchExample(example: string): Promise<Net> {
  // It comes ready read, so that a first visit needs no reader.
  if (example === EXAMPLES[0]) return structuredClone(FIRST) as Net;
  const [response, { parseSpn }] = await Promise.all([
    fetch(`examples/${example}.spn`),
    import('../../formats/spn/read'),
  ]);
  if (!response.ok) throw new Error(`the server answered ${response.status}`);
  return parseSpn(await response.text());
}
