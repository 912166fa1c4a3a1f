import { useMemo, useState, type ReactNode } from 'react';
import type { Structure } from '../../../jobs/structure/types';
import type { Net } from '../../../net/types';
import { MATRICES, matrixReport, type MatrixName } from '../../../reports/matrices';
import { ReportView } from '../../report/ReportView';
import { SelectField } from '../../ui/Field';

const COLUMNS_SHOWN = 60;

export function Matrices({ net, result }: { net: Net; result: Structure }): ReactNode {
  const [name, setName] = useState<MatrixName>('incidence');
  const report = useMemo(() => matrixReport(result, name, COLUMNS_SHOWN), [result, name]);
  return (
    <>
      <SelectField label="Matrix" options={MATRICES} value={name} onChange={setName} />
      <ReportView report={report} net={net} />
    </>
  );
}
