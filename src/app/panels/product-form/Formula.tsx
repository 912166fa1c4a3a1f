import katex from 'katex';
import 'katex/dist/katex.min.css';
import { useLayoutEffect, useRef, type ReactNode } from 'react';
import type { Holds } from '../../../jobs/product-form/types';
import { formulaTex } from './tex';

export default function Formula({ form }: { form: Holds }): ReactNode {
  const frame = useRef<HTMLDivElement>(null);
  const tex = formulaTex(form).join(' ');
  useLayoutEffect(() => {
    if (frame.current) katex.render(tex, frame.current, { strict: 'ignore', throwOnError: false });
  }, [tex]);
  return <div ref={frame} className="formula" role="group" aria-label="Formula" />;
}
