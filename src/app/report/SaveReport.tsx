import type { ReactNode } from 'react';
import type { Net } from '../../net/types';
import { reportCsv } from '../../reports/render/csv';
import type { Report } from '../../reports/report';
import { SaveButton } from '../ui/Save';
import { download } from '../ui/download';

/** `net` is the one that the result is for, which the open one may no longer be. */
export function SaveReport({ report, net }: { report: Report; net: Net }): ReactNode {
  const ending = ` ${report.title.toLowerCase()}`;
  const saveHtml = async (): Promise<void> => {
    const { reportHtml } = await import('../../reports/render/html');
    download(`${ending}.html`, reportHtml(report, { net }), 'text/html', net.name);
  };
  const saveCsv = (): void => download(`${ending}.csv`, reportCsv(report), 'text/csv', net.name);
  return (
    <div className="row">
      <span className="hint">Save all of this as</span>
      <SaveButton what="the report" format="HTML" save={saveHtml} />
      <SaveButton what="the report" format="CSV" save={saveCsv} />
    </div>
  );
}
