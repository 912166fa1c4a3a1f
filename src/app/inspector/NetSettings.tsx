import { ChevronRight, Plus } from 'lucide-react';
import { lazy, useId, useState, type ReactNode } from 'react';
import { setAbout } from '../../net/edit/properties';
import type { Net } from '../../net/types';
import { TERM_EXAMPLES } from '../expression/terms';
import { renameOpenNet } from '../files/autosave';
import { Boundary } from '../shell/Boundary';
import { edit, openModule, useEditor } from '../store/editor';
import { Button, CommandButton, IconButton } from '../ui/Button';
import { describeKeys } from '../ui/command';
import { TextArea, TextField } from '../ui/Field';
import { Menu } from '../ui/Menu';
import { Facts, Fold, Section } from '../ui/Section';
import { ADD } from './additions';
import { ADD_COLOURS } from './colour-declarations';
import { Definitions } from './Definitions';
import { CommentField } from './fields';
import { MODULES } from './modules/commands';
import { ADD_RECORDS, isOfRecords } from './records/declarations';
import { startAsking } from './state';

const AboutModule = lazy(() => import('./modules/AboutModule'));
const ModuleList = lazy(() => import('./modules/ModuleList'));
const ColourDetails = lazy(() => import('./ColourDetails'));

export function NetSettings({ net }: { net: Net }): ReactNode {
  const module = useEditor(openModule);
  return (
    <>
      {module === undefined ? (
        <About net={net} />
      ) : (
        <Boundary>
          <AboutModule id={module} />
        </Boundary>
      )}
      <Section
        title="Parameters"
        hint={
          module !== undefined
            ? 'Each instance may give its own values. The net’s parameters can be used too.'
            : net.parameters.length === 0
              ? 'Named constants for any expression.'
              : undefined
        }
        actions={
          <>
            <CommandButton command={ADD.table} />
            <CommandButton command={ADD.parameter} />
          </>
        }
      >
        <Definitions net={net} kind="parameter" />
      </Section>
      <Colours net={net} />
      <Records net={net} />
      <Measures net={net} />
      <Section
        title="Defines"
        hint={
          net.defines
            ? 'Arguments, such as h: Host, go beside the name.'
            : 'Names for expressions, such as ok for #up >= 2.'
        }
        actions={<CommandButton command={ADD.define} />}
      >
        <Definitions net={net} kind="define" />
      </Section>
      <Section
        title="Schedules"
        hint={net.schedules ? undefined : 'Values that change in steps with the time.'}
        actions={<CommandButton command={ADD.schedule} />}
      >
        <Definitions net={net} kind="schedule" />
      </Section>
      <Section
        title="Modules"
        hint={
          net.modules
            ? undefined
            : `A part that is drawn once and used many times. Select nodes and press ${describeKeys(MODULES.make.keys[0])}, or insert one.`
        }
        actions={
          <>
            <CommandButton command={MODULES.insert} />
            <CommandButton command={MODULES.add} />
          </>
        }
      >
        {net.modules && (
          <Boundary>
            <ModuleList />
          </Boundary>
        )}
      </Section>
    </>
  );
}

function About({ net: { name, description, comments } }: { net: Net }): ReactNode {
  const gesture = useId();
  // The text pane has no title, so a file's comment on it is shown here. The field stays while it is being emptied.
  const [hadComment] = useState(comments?.title !== undefined);
  const describe = (text: string): void =>
    edit('Change the description', (net) => setAbout(net, { description: text }), { gesture });
  return (
    <div className="stack">
      <TextField label="Title" value={name} onChange={(text) => renameOpenNet(text, 'title')} />
      <TextArea label="Description" className="description" rows={3} value={description} onChange={describe} />
      {(hadComment || comments?.title) && (
        <CommentField id="title" comment={comments?.title} label="Comment on the title" />
      )}
    </div>
  );
}

function Colours({ net }: { net: Net }): ReactNode {
  const colours = (net.colours ?? []).filter((each) => !isOfRecords(net, each));
  const actions = (
    <Menu groups={[ADD_COLOURS]}>
      <IconButton icon={Plus} label="Add a colour class, a subclass or a variable" />
    </Menu>
  );
  return (
    <Section
      title="Colours"
      hint={colours.length === 0 ? 'Classes that tell tokens apart.' : undefined}
      actions={actions}
    >
      <Definitions net={net} kind="colour" only={colours} />
      {colours.length > 0 && openModule() === undefined && (
        <Boundary>
          <ColourDetails />
        </Boundary>
      )}
    </Section>
  );
}

function Records({ net }: { net: Net }): ReactNode {
  const declared = (net.colours ?? []).filter((each) => isOfRecords(net, each));
  const actions = (
    <Menu groups={[ADD_RECORDS]}>
      <IconButton icon={Plus} label="Add a record or its variable" />
    </Menu>
  );
  return (
    <Section
      title="Records"
      hint={declared.length === 0 ? 'Tokens with data, such as a size.' : undefined}
      actions={actions}
    >
      <Definitions net={net} kind="colour" only={declared} />
    </Section>
  );
}

function Measures({ net }: { net: Net }): ReactNode {
  const actions = (
    <>
      <Button className="small" look="quiet" title="Ask a question in words" data-asks onClick={startAsking}>
        Common <ChevronRight size={14} aria-hidden />
      </Button>
      <CommandButton command={ADD.measure} />
    </>
  );
  const hint =
    useEditor(openModule) !== undefined
      ? 'The net can use them, as in db.availability.'
      : 'With none, results give mean tokens and throughputs. Common writes one from a question in words.';
  return (
    <Section title="Measures" hint={net.measures.length === 0 ? hint : undefined} actions={actions}>
      <Definitions net={net} kind="measure" />
      <Fold title="How to write a measure">
        <Facts facts={Object.entries(TERM_EXAMPLES)} notation />
        <p className="hint">
          Terms combine, as in <code>{'E{#p} / X{t}'}</code>. IF adds a condition, UNTIL ends A and N at a goal, and
          WITHIN gives EVER and UNTIL a deadline.
        </p>
      </Fold>
    </Section>
  );
}
