import { DropdownMenu } from 'radix-ui';
import type { ReactNode } from 'react';
import { present } from '../state/ui';
import { useFocusReturn } from '../widgets/dialog';
import type { ScreenPoint } from '../widgets/popup';
import { MenuItems } from './menu-items';
import { contextEntries } from './menus';

function ContextMenu({ at, close }: { at: ScreenPoint; close: () => void }): ReactNode {
  const returnFocus = useFocusReturn();
  return (
    <DropdownMenu.Root open modal={false} onOpenChange={() => close()}>
      <DropdownMenu.Trigger
        aria-label="Selection"
        tabIndex={-1}
        className="visually-hidden"
        style={{ position: 'fixed', left: at.x, top: at.y }}
      />
      <DropdownMenu.Portal>
        <DropdownMenu.Content
          className="menu"
          side="right"
          align="start"
          sideOffset={3}
          collisionPadding={8}
          onCloseAutoFocus={returnFocus}
        >
          <MenuItems entries={contextEntries} parts={DropdownMenu} />
        </DropdownMenu.Content>
      </DropdownMenu.Portal>
    </DropdownMenu.Root>
  );
}

export function openContextMenu({ x, y }: ScreenPoint): void {
  void present((close) => <ContextMenu at={{ x, y }} close={close} />);
}
