import { useId, useMemo, type ReactNode } from 'react';
import { formStore } from '../../files/form-store';

/** What the user had typed before choosing an example, by the form's first example. */
const useOwn = formStore<Record<string, unknown>>('own', {});

interface ExamplesProps<Model> {
  /** By title. */
  examples: Record<string, Model>;
  model: Model;
  onChoose: (model: Model) => void;
  /** Other ways to fill the form. */
  children?: ReactNode;
}

/** The first row of every form. What the user had typed stays on offer, so a look at an example loses nothing. */
export function Examples<Model>({ examples, model, onChoose, children }: ExamplesProps<Model>): ReactNode {
  const id = useId();
  const [form] = Object.keys(examples);
  const own = useOwn((all) => all[form]) as Model | undefined;
  const example = useMemo(() => {
    const textOf = (each: Model): string => (typeof each === 'string' ? each : JSON.stringify(each));
    return Object.keys(examples).find((title) => textOf(examples[title]) === textOf(model));
  }, [examples, model]);
  const choose = (title: string): void => {
    if (example === undefined && model !== '') useOwn.setState({ [form]: model });
    onChoose(title === '' ? (own ?? model) : examples[title]);
  };
  return (
    <div className="row starter-examples">
      <label htmlFor={id}>Example</label>
      <select id={id} value={example ?? ''} onChange={({ target }) => choose(target.value)}>
        {(example === undefined || own !== undefined) && <option value="">Your own</option>}
        {Object.keys(examples).map((title) => (
          <option key={title}>{title}</option>
        ))}
      </select>
      {children}
    </div>
  );
}
