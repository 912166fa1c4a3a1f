import { PackageOpen, X } from 'lucide-react';
import type { ReactNode } from 'react';
import { freshId } from '../../../net/edit/fresh';
import { bindPort, moduleOf, portsOf, setArgument, setModule } from '../../../net/edit/instances';
import { givenParameters } from '../../../net/modules/library';
import { removeElements } from '../../../net/edit/remove';
import { byId } from '../../../net/elements';
import { quoteName } from '../../../net/expression/tokens';
import { countOf } from '../../../net/numbers';
import type { Instance, Net, PortBinding } from '../../../net/types';
import { currentNet, edit, openModule } from '../../store/editor';
import { openInstance } from '../../store/levels';
import { Button } from '../../ui/Button';
import { Section } from '../../ui/Section';
import { ChoiceField, CommentField, NameField, NetField, PropertyField } from '../fields';
import { NodeUses } from '../NodeLinks';
import { useMistake } from '../state';
import { usableModules } from './actions';
import { signatureOf } from './RowFields';

const FREE = '';

/** The fields of one instance or one binding. Of several, it only counts them. */
export function InstanceFields({
  net,
  instances,
  bindings,
  isSingle,
}: {
  net: Net;
  instances: Instance[];
  bindings: PortBinding[];
  isSingle: boolean;
}): ReactNode {
  if (isSingle)
    return instances.length > 0 ? (
      <OneInstance net={net} instance={instances[0]} />
    ) : (
      <OneBinding net={net} binding={bindings[0]} />
    );
  return (
    instances.length > 0 && (
      <Section title={countOf(instances.length, 'instance')} hint="Select one alone for its arguments and ports." />
    )
  );
}

function OneInstance({ net, instance }: { net: Net; instance: Instance }): ReactNode {
  const { id, name, comment, row } = instance;
  const module = moduleOf(net, instance);
  const usable = usableModules(currentNet(), openModule());
  const defaults = new Map(module && givenParameters(module).map((each) => [each.name, each.value]));
  const parameters = [...new Set([...defaults.keys(), ...instance.arguments.map((each) => each.name)])];
  const bound = net.bindings?.filter((each) => each.instance === id) ?? [];
  const ports = [...new Set([...portsOf(net, instance).map((each) => each.name), ...bound.map(({ port }) => port)])];
  const open = module && (
    <Button icon={PackageOpen} onClick={() => openInstance(id)}>
      Open
    </Button>
  );
  return (
    <>
      <Section title="Instance">
        <NameField id={id} name={name} />
        <div className="field-and-button">
          <ChoiceField
            label="Module"
            error={useMistake([id], 'module')}
            values={[instance.module]}
            options={Object.fromEntries(
              [...usable.map((each) => each.name), instance.module].map((each) => [each, each]),
            )}
            step="Change the module"
            change={(before, chosen) => {
              const other = usable.find((each) => each.name === chosen);
              return other ? setModule(before, id, other) : before;
            }}
          />
          {open}
        </div>
        <PropertyField
          ids={[id]}
          property="row"
          quantity="row"
          label="Row"
          placeholder="None: one instance"
          hint={row === undefined ? '1..N makes N of them.' : 'With i in 1..N, arguments and ports may use i.'}
        />
        <CommentField id={id} comment={comment} />
      </Section>
      {parameters.length > 0 && (
        <Section title="Arguments">
          {parameters.map((parameter) => {
            const at = instance.arguments.findIndex((each) => each.name === parameter);
            const usual = defaults.get(parameter);
            return (
              <NetField
                key={parameter}
                ids={[id]}
                field={`argument.${at}`}
                label={parameter}
                quantity="parameter"
                signature={signatureOf(instance)}
                value={at < 0 ? '' : instance.arguments[at].value}
                placeholder={usual ? `${usual}, by default` : 'It has no default'}
                step="Change an argument"
                change={(before, text) => setArgument(before, id, parameter, text)}
              />
            );
          })}
        </Section>
      )}
      <Section
        title="Ports"
        hint={ports.length === 0 ? 'The module has none. Open it, select a place, and make that a port.' : undefined}
      >
        {ports.map((port) => (
          <PortFields
            key={port}
            net={net}
            instance={instance}
            port={port}
            binding={bound.find((each) => each.port === port)}
          />
        ))}
      </Section>
      <NodeUses node={instance} />
    </>
  );
}

function OneBinding({ net, binding }: { net: Net; binding: PortBinding }): ReactNode {
  const instance = byId(net.instances ?? []).get(binding.instance);
  return (
    instance && (
      <Section title="Binding" hint={`This port of ${quoteName(instance.name)} and the place are one.`}>
        <PortFields net={net} instance={instance} port={binding.port} binding={binding} />
        <Button icon={X} onClick={() => edit('Free a port', (before) => removeElements(before, [binding.id]))}>
          Free the port
        </Button>
      </Section>
    )
  );
}

function PortFields({
  net,
  instance,
  port,
  binding,
}: {
  net: Net;
  instance: Instance;
  port: string;
  binding?: PortBinding;
}): ReactNode {
  const ids = binding ? [binding.id] : [];
  const place = binding && byId(net.places).get(binding.place);
  const bind = (before: Net, chosen: string): Net =>
    chosen === FREE
      ? removeElements(
          before,
          before.bindings?.flatMap((each) => (each.instance === instance.id && each.port === port ? each.id : [])) ??
            [],
        )
      : bindPort(before, binding?.id ?? freshId(), instance.id, port, chosen);
  return (
    <>
      <ChoiceField
        label={`Port ${port}`}
        error={useMistake(ids, 'port')}
        values={[binding?.place ?? FREE]}
        options={{
          [FREE]: 'Free: a place of its own',
          ...Object.fromEntries(net.places.map(({ id, name }) => [id, name])),
        }}
        step="Bind a port"
        change={bind}
      />
      {(place?.row ?? binding?.index) !== undefined && (
        <PropertyField
          ids={ids}
          property="index"
          quantity="member"
          signature={signatureOf(instance)}
          label={`Index for ${port}`}
          hint={`Which place of ${place?.name}[${place?.row ?? ''}].`}
        />
      )}
    </>
  );
}
