import type { Page } from '@playwright/test';

/**
 * The net as Ctrl+S saves it, and what the text pane, the canvas and the inspector show. It takes one call into the
 * page, and downloads nothing.
 */
export function observe(page: Page) {
  return page.evaluate(async () => {
    const original = Object.getOwnPropertyDescriptor(URL, 'createObjectURL');
    let saved;
    URL.createObjectURL = (blob) => ((saved = blob), '');
    HTMLAnchorElement.prototype.click = () => {};
    document.body.dispatchEvent(new KeyboardEvent('keydown', { key: 's', ctrlKey: true, bubbles: true }));
    Object.defineProperty(URL, 'createObjectURL', original);
    delete HTMLAnchorElement.prototype.click;
    const { net } = JSON.parse(await saved.text());
    const all = (selector) => [...document.querySelectorAll(selector)];
    for (const button of all('.toast [aria-label=Dismiss]')) button.click();
    const fields = all('.inspector-body .field').map((field) => {
      const control = field.querySelector('input, textarea, select, [contenteditable]');
      const shown = control.value ?? (control.querySelector('.cm-placeholder') ? '' : control.textContent);
      return [field.querySelector('label').textContent, shown];
    });
    return {
      net,
      lines: all('.text-editor .cm-line').map((line) => line.textContent),
      drawn: Object.fromEntries(all('.canvas-spoken [role=img]').map((each) => [each.ariaLabel, each.ariaDescription])),
      fields: Object.fromEntries(fields),
      isApplied: all('.save-state')[0].dataset.state !== 'unapplied',
    };
  });
}
