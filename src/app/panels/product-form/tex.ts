import type { Holds } from '../../../jobs/product-form/types';
import { formatFromLog } from '../../../net/numbers';

/** Beyond this many places the table says it better. */
const PLACES_TYPESET = 12;

/** The formula in TeX: in general, and with this net's numbers if it is small. */
export function formulaTex(form: Holds): string[] {
  const loaded = Object.keys(form.loads).length > 0;
  const general = String.raw`\displaystyle \pi(m) = \frac{1}{G} \prod_p ${loaded ? String.raw`\varphi_p(m_p)\,` : ''} y_p^{m_p}`;
  const places = Object.entries(form.logY);
  if (places.length > PLACES_TYPESET) return [general];
  const factors = places.flatMap(([name, log]) => {
    const tokens = String.raw`\#${textTex(name)}`;
    const base = formatFromLog(log, 4);
    const power = base === '1' ? undefined : `${numberTex(base)}^{${tokens}}`;
    if (!Object.hasOwn(form.loads, name)) return power ?? [];
    if (form.loads[name].servers === Infinity) return String.raw`\frac{${power ?? 1}}{(${tokens})!}`;
    return String.raw`\varphi_{${textTex(name)}}(${tokens})\, ${power ?? ''}`;
  });
  return [general, String.raw`\displaystyle = ${[String.raw`\frac{1}{G}`, ...factors].join(String.raw` \cdot `)}`];
}

/** Everything but letters and digits goes by its code, so a name can never be a command. */
function textTex(name: string): string {
  const escaped = name.replace(/[^A-Za-z0-9]/gu, (char) => String.raw`{\char${char.codePointAt(0)}}`);
  return String.raw`\text{${escaped}}`;
}

function numberTex(text: string): string {
  const parts = text.split('e');
  return parts.length === 1 ? text : String.raw`(${parts[0]} \times 10^{${Number(parts[1])}})`;
}
