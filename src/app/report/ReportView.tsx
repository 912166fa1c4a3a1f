import { Fragment, useMemo, type ReactNode } from 'react';
import { toCsv } from '../../formats/csv';
import { quoteName } from '../../net/expression/tokens';
import { drawnId } from '../../net/instances';
import type { Id, Net } from '../../net/types';
import { asSentence } from '../../net/words';
import { statusOf, type Block, type Report, type Sheet } from '../../reports/report';
import { ResultWarnings } from '../files/Caveats';
import { SaveButton } from '../ui/Save';
import { PerColourChoice } from './per-colour';
import { useShown, type Figures } from '../store/overlay';
import { flatNodes } from '../store/scopes';
import { download } from '../ui/download';
import { Notice } from '../ui/Notice';
import { Facts, Fold, Section } from '../ui/Section';
import { CellView } from './CellView';
import { ChartsView } from './ChartsView';
import { About } from './subject';
import { TableView, type TableExtras } from './TableView';
import { SaveReport } from './SaveReport';

/** By a block's id: what a panel shows in its place, given the usual view. For a section, that of its content. */
export type Views = Partial<Record<string, ((usual: ReactNode) => ReactNode) | TableExtras>>;

interface ReportViewProps {
  report: Report;
  /** The net that the result is for. */
  net?: Net;
  views?: Views;
  /** The result is complete, and is offered as a file. */
  savable?: boolean;
  /** After the blocks. */
  children?: ReactNode;
}

export function ReportView({ report, net, views = {}, savable, children }: ReportViewProps): ReactNode {
  const { warnings = [], blocks, onNet, marked, origins } = report;
  useShown(
    'figures',
    useMemo(() => net && onNet && figuresById(net, onNet), [net, onNet]),
  );
  const status = statusOf(report);
  return (
    <About net={net} origins={origins} marked={marked}>
      {status.text && <Notice tone={status.tone}>{status.text}</Notice>}
      <ResultWarnings warnings={warnings} />
      <Blocks blocks={blocks} views={views} />
      {children}
      {savable && net && <SaveReport report={report} net={net} />}
    </About>
  );
}

/** A simulation names a node as its measure spells it. */
function figuresById(net: Net, { estimated, ...onNet }: NonNullable<Report['onNet']>): Figures {
  const values = new Map<Id, number>();
  for (const kind of ['places', 'transitions'] as const) {
    const named = new Map(onNet[kind]);
    for (const { id, name } of flatNodes(net)?.[kind] ?? []) {
      const value = named.get(estimated && id === drawnId(id) ? quoteName(name) : name);
      if (value !== undefined) values.set(id, value);
    }
  }
  return { values, estimated };
}

function Blocks({ blocks, views }: { blocks: Block[]; views: Views }): ReactNode {
  const firstWithParts = blocks.find((block) => block.kind === 'table' && block.rows.some(({ part }) => part));
  // A live report gains blocks as it goes, and the others must keep what the user chose in them.
  const seen = new Map<string, number>();
  return blocks.map((block) => {
    const name = block.id ?? (block.kind === 'section' ? block.title.replace(/\s*[(:].*/, '') : block.kind);
    seen.set(name, (seen.get(name) ?? 0) + 1);
    return (
      <Fragment key={`${name} ${seen.get(name)}`}>
        {block === firstWithParts && <PerColourChoice />}
        {blockView(block, views)}
      </Fragment>
    );
  });
}

function blockView(block: Block, views: Views): ReactNode {
  const own = views[block.id ?? ''];
  const view = typeof own === 'function' ? own : (usual: ReactNode): ReactNode => usual;
  switch (block.kind) {
    case 'section': {
      const { title, hint, fold, sheet, blocks } = block;
      const [content, save] = [view(<Blocks blocks={blocks} views={views} />), sheet && <SheetButton sheet={sheet} />];
      if (!fold)
        return (
          <Section title={title} hint={hint} actions={save}>
            {content}
          </Section>
        );
      return (
        <Fold title={title} startOpen={fold === 'open'}>
          {hint && <p className="hint">{hint}</p>}
          {content}
          {save}
        </Fold>
      );
    }
    case 'notice':
      return (
        <Notice tone={block.tone}>
          {view(
            <>
              {asSentence(block.text)} {block.link && <CellView cell={block.link} />}
            </>,
          )}
        </Notice>
      );
    case 'note':
      return view(<p className="hint">{block.text}</p>);
    case 'facts':
      return view(<Facts facts={block.facts.map(([name, cell]) => [name, <CellView key={name} cell={cell} />])} />);
    case 'table':
      return view(<TableView table={block} {...(typeof own === 'object' && own)} />);
    case 'charts':
      return view(<ChartsView block={block} />);
  }
}

function SheetButton({ sheet: { name, rows } }: { sheet: Sheet }): ReactNode {
  const save = (): void => download(` ${name}.csv`, toCsv(rows()), 'text/csv');
  return <SaveButton what={`the ${name}`} format="CSV" save={save} />;
}
