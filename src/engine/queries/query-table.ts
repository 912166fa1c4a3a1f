import { asCondition, binary, call, constant, variable, type Formula } from '../../net/expression/formula';
import { resolve } from '../../net/expression/resolve';
import { exactKey, remembered } from '../../net/groups';
import { stateQuery, type Query } from '../../net/query';
import { formulaOf, type MeasureExpression, type MeasureLeaf } from '../../net/typed/expression';

/** Turns measures into arithmetic over queries, of which it keeps each once. */
export class QueryTable {
  readonly queries: Query[] = [];
  private readonly indices = new Map<string, number>();

  /** Its variables index `queries`. */
  formulaOf(measure: MeasureExpression): Formula {
    return resolve(measure, (leaf: MeasureLeaf) => {
      switch (leaf.kind) {
        case 'parameter':
          return leaf.formula;
        case 'measure':
          return this.formulaOf(leaf.body);
        case 'firings': {
          const observation = leaf.letter === 'X' ? 'throughput' : 'firings';
          return this.add({ observation, statistic: 'mean', transition: leaf.transition });
        }
        case 'term':
          return this.term(leaf);
      }
    });
  }

  private term({ letter, body, condition }: MeasureLeaf & { kind: 'term' }): Formula {
    const value = formulaOf(body);
    const holds = condition && asCondition(formulaOf(condition));
    switch (letter) {
      case 'T':
        return this.add({ observation: 'until', statistic: 'mean', value: constant(1), goal: asCondition(value) });
      case 'A':
        if (holds) return this.add({ observation: 'until', statistic: 'mean', value, goal: holds });
        return this.add({ observation: 'accumulated', statistic: 'mean', value });
      case 'P':
      case 'E': {
        const reward = letter === 'P' ? asCondition(value) : value;
        if (!holds) return this.add(stateQuery(reward));
        const joint = this.add(stateQuery(call('if', [holds, reward, constant(0)])));
        return binary(joint, '/', this.add({ ...stateQuery(holds), given: true }));
      }
    }
  }

  private add(query: Query): Formula {
    return variable(remembered(this.indices, exactKey(query), () => this.queries.push(query) - 1));
  }
}
