import type { ReactNode } from 'react';
import { byId } from '../../../net/elements';
import type { Id } from '../../../net/types';
import { useEditor } from '../../store/editor';
import { reveal } from '../../store/overlay';
import { LinkButton } from '../../ui/Button';
import { Section } from '../../ui/Section';
import { CommentField, NameField } from '../fields';
import { usesOf } from './ModuleList';

/** What stands in the place of the net's title while a module is open. */
export default function AboutModule({ id }: { id: Id }): ReactNode {
  const module = useEditor(({ net }) => byId(net.modules ?? []).get(id));
  const uses = useEditor(({ net }) => (module ? usesOf(net, module) : 0));
  if (!module) return null;
  const ports = module.body.places.filter(({ port }) => port);
  return (
    <>
      <Section title="Module" hint={uses === 0 ? 'It has no instance yet.' : 'A change here holds for every instance.'}>
        <NameField id={id} name={module.name} />
        <CommentField id={id} comment={module.comment} />
      </Section>
      <Section
        title="Ports"
        hint={ports.length === 0 ? 'Select a place, and tick Port, for instances to bind it.' : undefined}
      >
        <ul className="links">
          {ports.map((port) => (
            <li key={port.id}>
              <LinkButton onClick={() => reveal(port.id)}>{port.name}</LinkButton>
            </li>
          ))}
        </ul>
      </Section>
    </>
  );
}
