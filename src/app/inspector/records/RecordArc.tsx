import { Plus } from 'lucide-react';
import type { ReactNode } from 'react';
import { setProperty } from '../../../net/edit/properties';
import { addRecordVariable, bindingArcs, recordVariables, variablesOn } from '../../../net/edit/record-arcs';
import { quoteName } from '../../../net/expression/tokens';
import { outlineTokens, writeTokens, type WrittenToken } from '../../../net/records/outline';
import type { Arc, ColourDeclaration, Net } from '../../../net/types';
import { edit } from '../../store/editor';
import { Button } from '../../ui/Button';
import { ChoiceField, PropertyField } from '../fields';
import TokenForm from './TokenForm';

interface RecordArcProps {
  net: Net;
  arc: Arc;
  record: ColourDeclaration;
}

/** Neither is the name of a variable. */
const [ANOTHER, NONE] = [' new', ' none'];

/** What an arc at a place of records takes or puts: as a form, and as text. */
export default function RecordArc(props: RecordArcProps): ReactNode {
  const { net, arc, record } = props;
  const hints = {
    output: 'A field may use now, serial, and draw(exponential(2)).',
    input: 'A variable for each token, as in <a> + <b>, or a number.',
    inhibitor: 'How many tokens, whatever their fields.',
  };
  const form = arc.kind === 'output' || arc.kind === 'inhibitor' ? arc.kind : 'input';
  const variables = variablesOn(bindingArcs(net, arc.transition, record));
  return (
    <>
      {form === 'output' && (
        <TokenForm net={net} record={record} element={arc.id} text={arc.weight} variables={variables} />
      )}
      {form === 'input' && <Taken {...props} />}
      <PropertyField
        ids={[arc.id]}
        property="weight"
        quantity="multiplicity"
        domain={quoteName(record.name)}
        arc={arc.kind}
        label={form === 'inhibitor' ? 'Weight' : 'As text'}
        hint={hints[form]}
      />
    </>
  );
}

function Taken({ net, arc, record }: RecordArcProps): ReactNode {
  const terms = outlineTokens(arc.weight);
  if (!terms) return null;
  const named = terms.filter(({ name, isNew }) => name !== undefined && !isNew);
  const used = variablesOn(bindingArcs(net, arc.transition));
  const free = recordVariables(net, record).filter((name) => !used.includes(name));
  const withVariable = (before: Net, at: number, chosen: string): Net => {
    const declared = chosen === ANOTHER ? addRecordVariable(before, record) : before;
    const name = chosen === ANOTHER ? recordVariables(declared, record).at(-1) : chosen;
    const term: WrittenToken[] = chosen === NONE ? [] : [{ count: '1', name, isNew: false, fields: [] }];
    return setProperty(declared, [arc.id], 'weight', writeTokens(named.toSpliced(at, 1, ...term)));
  };
  const add = (): void =>
    edit('Take another token', (before) => withVariable(before, named.length, free.at(0) ?? ANOTHER));
  return (
    <>
      {named.map(({ name = '' }, at) => (
        <ChoiceField
          key={at}
          label={at === 0 ? `${arc.kind === 'read' ? 'Reads' : 'Takes'} a token as` : 'And another as'}
          values={[name]}
          options={{
            ...Object.fromEntries([name, ...free].map((each) => [each, each])),
            [ANOTHER]: 'A new variable',
            ...(named.length > 1 && { [NONE]: 'Leave it out' }),
          }}
          step="Change a variable"
          change={(before, chosen) => withVariable(before, at, chosen)}
        />
      ))}
      <Button className="small" look="quiet" icon={Plus} onClick={add}>
        {named.length > 0 ? 'Take another token' : 'Take a token by a variable'}
      </Button>
    </>
  );
}
