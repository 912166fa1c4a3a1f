import { conflictAround } from '../../net/edit/conflict';
import { preselect } from '../../net/edit/preselect';
import { byId } from '../../net/elements';
import { describeProblem, InputError } from '../../net/errors';
import { countOf } from '../../net/numbers';
import { showNodes } from '../canvas/camera';
import { edit, useEditor } from '../store/editor';
import { notify } from '../store/toasts';

/** Rewrites the conflict around the selection, and selects the new choices, whose weights are what to edit next. */
export function preselectSelection(): void {
  const { level: net, selection } = useEditor.getState();
  const conflict = conflictAround(net, selection);
  if (!conflict) return;
  try {
    const rewritten = preselect(net, conflict);
    const choices = rewritten.transitions.filter(({ id }) => !byId(net.transitions).has(id));
    edit('Preselect a conflict', () => rewritten, { select: choices.map(({ id }) => id) });
    showNodes([...choices, ...conflict.transitions].map(({ id }) => id));
    const byRates = conflict.transitions.every(({ timing }) => timing.kind === 'exponential');
    notify({
      message:
        `Tokens now choose among ${countOf(choices.length, 'transition')} first, ` +
        `with ${byRates ? 'the rates as' : 'equal'} weights. Expressions and limits count the tokens that have chosen.`,
    });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    notify({ tone: 'warning', message: `This conflict cannot be preselected: ${describeProblem(error.problems[0])}.` });
  }
}
