import type { Mark } from '../net/caveats';
import { quoteName } from '../net/expression/tokens';
import { listOf } from '../net/words';

/** `behaviour` says that the net may not behave as in the tool that it came from. */
export type FindingKind = 'behaviour' | 'assumed' | 'approximated' | 'dropped' | 'changed';

/** One line of the report on an import. */
export interface Finding {
  kind: FindingKind;
  message: string;
  /** All the elements that it concerns, in words. */
  elements: string[];
}

/** Caveats with the same message become one finding. */
export function findingsOf(marks: Mark[]): Finding[] {
  const findings = new Map<string, Finding>();
  for (const { message, was, owner } of marks) {
    const finding = findings.get(message) ?? { kind: 'behaviour', message, elements: [] };
    const subject = owner ? `${quoteName(owner.value.name)}${was === undefined ? '' : ` (${was})`}` : was;
    if (subject !== undefined) finding.elements.push(subject);
    findings.set(message, finding);
  }
  return [...findings.values()];
}

export function describeFinding({ message, elements }: Finding): string {
  return elements.length === 0 ? message : `${message}: ${listOf(elements)}`;
}
