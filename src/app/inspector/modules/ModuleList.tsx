import { Equal, PackageOpen, Plus, X } from 'lucide-react';
import type { ReactNode } from 'react';
import { removeElements } from '../../../net/edit/remove';
import { bodiesOf } from '../../../net/elements';
import { countOf } from '../../../net/numbers';
import type { Module, Net } from '../../../net/types';
import { reportDeletion } from '../../store/deletion';
import { currentNet, editNet, openModule, useEditor } from '../../store/editor';
import { showModule } from '../../store/levels';
import { Button, IconButton } from '../../ui/Button';
import { afterClosing, type Command } from '../../ui/command';
import { Menu } from '../../ui/Menu';
import { NameField } from '../fields';
import { addResult, placeInstance, usableModules } from './actions';
import './modules.css';

/** How many statements make instances of the module. */
export function usesOf(net: Net, { name }: Module): number {
  return bodiesOf(net).flatMap(({ instances = [] }) => instances.filter(({ module }) => module === name)).length;
}

/** The modules that can be used on this level. */
export default function ModuleList(): ReactNode {
  const modules = useEditor(({ net }) => net.modules);
  const open = useEditor(openModule);
  return modules && usableModules(currentNet(), open).map((module) => <ModuleRow key={module.id} module={module} />);
}

function ModuleRow({ module }: { module: Module }): ReactNode {
  const { id, name, body } = module;
  const isSelected = useEditor(({ selection }) => selection.has(id));
  const remove = (): void => {
    const [before, uses] = [currentNet(), usesOf(currentNet(), module)];
    editNet('Delete a module', (net) => removeElements(net, [id]));
    reportDeletion(
      before,
      [id],
      `Deleted the module ${name}${uses > 0 ? `, which leaves ${countOf(uses, 'instance')} without one` : ''}.`,
    );
  };
  const results = body.measures.map((measure): Command => ({
    label: measure.name,
    group: 'Edit',
    run: () => afterClosing(() => addResult(module, measure.name)),
  }));
  return (
    <div className={`module-row ${isSelected ? 'selected' : ''}`} role="group" aria-label={`Module ${name}`}>
      <div className="field-and-button">
        <NameField id={id} name={name} label="Name of the module" />
        <IconButton icon={X} label={`Delete module ${name}`} onClick={remove} />
      </div>
      <div className="row">
        <Button className="small" icon={PackageOpen} onClick={() => showModule(id)}>
          Open
        </Button>
        <Button
          className="small"
          icon={Plus}
          aria-label={`Add an instance of ${name}`}
          onClick={() => placeInstance(module)}
        >
          Instance
        </Button>
        {results.length > 0 && (
          <Menu groups={[results]}>
            <Button className="small" icon={Equal} title="Solve the module alone, and take a measure as a parameter">
              Result
            </Button>
          </Menu>
        )}
      </div>
    </div>
  );
}
