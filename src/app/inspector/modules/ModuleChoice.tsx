import { useState, type ReactNode, type SyntheticEvent } from 'react';
import { givenParameters } from '../../../net/modules/library';
import type { Net } from '../../../net/types';
import { Thumbnail } from '../../files/Thumbnail';
import { Button } from '../../ui/Button';
import { SelectField } from '../../ui/Field';
import { Notice } from '../../ui/Notice';
import { Facts } from '../../ui/Section';
import { insertFrom } from './actions';

/** One module of another net, to be inserted with an instance. */
export function ModuleChoice({ guest, onDone }: { guest: Net; onDone: () => void }): ReactNode {
  const { modules = [] } = guest;
  const [name, setName] = useState<string>();
  const module = modules.find((each) => each.name === name) ?? modules.at(0);
  if (!module)
    return <Notice>This net has no module. Insert the whole net, select it, and make a module of it.</Notice>;
  const { id, body, comment } = module;
  const listed = (list: { name: string }[]): string => list.map((each) => each.name).join(', ') || 'none';
  const submit = (event: SyntheticEvent): void => {
    event.preventDefault();
    insertFrom(guest, id);
    onDone();
  };
  return (
    <form className="stack" onSubmit={submit}>
      <SelectField
        label="Module"
        hint={body.description || comment?.above}
        value={module.name}
        options={modules.map((each) => each.name)}
        onChange={setName}
      />
      <Thumbnail net={guest} module={id} />
      <Facts
        facts={[
          ['Parameters', listed(givenParameters(module))],
          ['Ports', listed(body.places.filter(({ port }) => port))],
          ['To use outside', listed([...(body.defines ?? []), ...body.measures])],
        ]}
      />
      <div className="row">
        <Button type="submit" look="primary">
          Insert
        </Button>
      </div>
    </form>
  );
}
