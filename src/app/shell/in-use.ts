import { speak } from '../../net/errors';
import { PAGE_VOCABULARY } from '../../options/page-vocabulary';

// The `Parts` of `first-use.ts`.

export { CanvasMenu } from '../canvas/CanvasMenu';
export { ChoiceMenu } from '../canvas/ChoiceMenu';
export { NetList } from '../inspector/NetList';
export { SelectionSettings } from '../inspector/SelectionSettings';
export { Dropdown } from '../ui/DropdownMenu';

speak(PAGE_VOCABULARY);
