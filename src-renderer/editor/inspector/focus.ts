import { flushSync } from 'react-dom';
import { useLayout } from '../state/ui';

/** Opens the inspector, and puts the cursor in the first of its controls that matches. */
export function focusInspector(selector = ':is(input, textarea, select, button)'): void {
  flushSync(() => useLayout.setState({ sidebar: true, sidebarTab: 'inspector' }));
  const controls = [...document.querySelectorAll<HTMLElement>(`.inspector ${selector}`)].filter((each) =>
    each.checkVisibility(),
  );
  // A value is more likely meant than the Connect button above it.
  const control =
    controls.find((each) => each.closest('.field') ?? each.matches('[data-tone=primary]')) ?? controls[0];
  control?.focus();
  if (control instanceof HTMLInputElement || control instanceof HTMLTextAreaElement) control.select();
}
