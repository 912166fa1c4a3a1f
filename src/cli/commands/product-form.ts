import { Option, type Command } from 'commander';
import { repeated, wholeNumber } from '../arguments';
import { loadNet } from '../load';
import { netCommand, type NetOptions } from '../net-command';
import { printReport } from '../output';
import { run } from '../run';
import { ALGORITHMS, type ProductFormInput } from '../../jobs/product-form/types';
import { describeProgress, productFormReport } from '../../reports/product-form';

interface Options extends NetOptions, Pick<ProductFormInput, 'algorithm' | 'distributions'> {
  working?: boolean;
  marking?: string[];
  maxMemory?: number;
}

export function register(program: Command): void {
  netCommand(program, 'product-form', 'test for a product form, and solve it without listing the markings')
    .option('--working', 'show the merged transitions, routing chain, traffic solution and rank test')
    .option('--marking <marking>', 'also the probability of a marking, such as "2 idle + busy" (repeatable)', repeated)
    .option('--distributions', 'also the distribution of the tokens in each place')
    .addOption(
      new Option('--algorithm <name>', 'how to find the normalising constant (default: auto)').choices(ALGORITHMS),
    )
    .option('--max-memory <MB>', 'the most memory for a decision diagram (default: 1024)', wholeNumber(1))
    .action(async (file: string, options: Options) => {
      const { algorithm, distributions, marking: markings, maxMemory: maxMegabytes } = options;
      const input = { net: await loadNet(file, options), algorithm, distributions, markings, maxMegabytes };
      const result = await run('productForm', input, options, describeProgress);
      printReport(options, result, productFormReport(result, options.working));
    });
}
