import { Download } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Net } from '../../net/types';
import { reportCsv } from '../../reports/render/csv';
import type { Report } from '../../reports/report';
import { failure } from '../files/state';
import { Button } from '../ui/Button';
import { download } from '../ui/download';

/** `net` is the one that the result is for, which the open one may no longer be. */
export function SaveReport({ report, net }: { report: Report; net: Net }): ReactNode {
  const ending = ` ${report.title.toLowerCase()}`;
  const saveHtml = async (): Promise<void> => {
    const { reportHtml } = await import('../../reports/render/html');
    download(`${ending}.html`, reportHtml(report, { net }), 'text/html', net.name);
  };
  return (
    <div className="row">
      <span className="hint">Save all of this as</span>
      <Button
        look="quiet"
        icon={Download}
        aria-label="Save the report as HTML"
        onClick={() => void saveHtml().catch(failure('It was not saved'))}
      >
        HTML
      </Button>
      <Button
        look="quiet"
        icon={Download}
        aria-label="Save the report as CSV"
        onClick={() => download(`${ending}.csv`, reportCsv(report), 'text/csv', net.name)}
      >
        CSV
      </Button>
    </div>
  );
}
