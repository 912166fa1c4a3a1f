import { useMemo, type ReactNode } from 'react';
import { writeSvg } from '../../formats/pictures/svg';
import { bodiesOf } from '../../net/elements';
import type { Id, Net } from '../../net/types';

/** A larger net would be slow to draw, and a blur at this size. */
const MOST_ARCS = 400;

export function Thumbnail({ net, module }: { net: Net; module?: Id }): ReactNode {
  const picture = useMemo(
    () =>
      bodiesOf(net).reduce((sum, { arcs, places }) => sum + arcs.length + places.length, 0) > MOST_ARCS
        ? undefined
        : `data:image/svg+xml,${encodeURIComponent(writeSvg(net, module))}`,
    [net, module],
  );
  return <span className="preview">{picture && <img src={picture} alt="" />}</span>;
}
