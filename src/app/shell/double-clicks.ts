const CONTROL = 'button, [role=menuitem]';

let pressed: Element | null = null;

/**
 * A double click on a button or a menu item does one thing. The first click may have turned Solve into Cancel, or
 * moved another row's bin under the pointer, so the second is dropped wherever it lands. Buttons that are meant to be
 * clicked in quick succession stand inside `data-repeats`.
 */
export function dropSecondClicks(): void {
  for (const type of ['mousedown', 'click', 'dblclick'] as const) window.addEventListener(type, watch, true);
}

function watch(event: MouseEvent): void {
  const target = event.target instanceof Element ? event.target : null;
  if (event.detail === 1 && event.type === 'mousedown') pressed = target?.closest(CONTROL) ?? null;
  if (event.detail < 2 || !pressed) return;
  if (pressed.contains(target) && (event.type === 'dblclick' || pressed.closest('[data-repeats]'))) return;
  event.preventDefault();
  event.stopPropagation();
}
