import { AlertDialog } from 'radix-ui';
import type { ReactNode } from 'react';
import type { FormElement, FormInput } from '#shared/declare/forms';
import { Icon, NamedIcon } from '../editor/widgets/icon';

type Of<K extends FormElement['kind']> = Extract<FormElement, { kind: K }>;
type Press = (index?: number) => void;

const TONE_ICONS = { info: 'Info', success: 'CircleCheck', warning: 'TriangleAlert', error: 'CircleAlert' };

export function Note({ tone, children }: { tone: keyof typeof TONE_ICONS; children: ReactNode }): ReactNode {
  return (
    <div className="form-note" data-tone={tone} role={tone === 'error' ? 'alert' : 'status'}>
      <NamedIcon name={TONE_ICONS[tone]} size={18} />
      <p>{children}</p>
    </div>
  );
}

export function Heading({ icon, children }: { icon: string; children: string }): ReactNode {
  return (
    <div className="form-heading">
      {icon && <NamedIcon name={icon} size={44} />}
      {children && <h2>{children}</h2>}
    </div>
  );
}

function Grid({
  grid: { label, columns, cells, pick },
  press,
}: {
  grid: Of<'grid'>;
  press: Press;
}): ReactNode {
  return (
    <div className="form-field">
      {label && <strong>{label}</strong>}
      {cells.length === 0 ? (
        <p className="form-notes">There is nothing to list.</p>
      ) : (
        <div className="form-grid" tabIndex={0} role="group" aria-label={label || 'Table'}>
          <table data-pick={pick || undefined}>
            <thead>
              <tr>
                {columns.map((column, place) => (
                  <th key={place}>{column}</th>
                ))}
              </tr>
            </thead>
            <tbody>
              {cells.map((row, index) => (
                <tr key={index} onClick={pick ? () => press(index) : undefined}>
                  {row.map((cell, place) => (
                    <td key={place}>
                      {pick && place === 0 ? <button type="button">{cell || 'Pick'}</button> : cell}
                    </td>
                  ))}
                </tr>
              ))}
            </tbody>
          </table>
        </div>
      )}
    </div>
  );
}

function Popup({ popup: { label, text, buttons }, press }: { popup: Of<'popup'>; press: Press }): ReactNode {
  return (
    <AlertDialog.Root open>
      <AlertDialog.Portal>
        <AlertDialog.Overlay className="form-scrim" />
        <AlertDialog.Content className="form form-popup">
          <AlertDialog.Title>{label}</AlertDialog.Title>
          <AlertDialog.Description>{text}</AlertDialog.Description>
          {buttons.map((button, index) => {
            // The focus starts on the one that is the Cancel.
            const Choice = index === buttons.length - 1 ? AlertDialog.Cancel : AlertDialog.Action;
            return (
              <Choice
                key={index}
                className="form-button"
                data-tone={index === 0 ? 'primary' : 'plain'}
                onClick={() => press(index)}
              >
                {button}
              </Choice>
            );
          })}
        </AlertDialog.Content>
      </AlertDialog.Portal>
    </AlertDialog.Root>
  );
}

interface ElementProps {
  element: Exclude<FormElement, FormInput>;
  /** The address of its image or download. */
  file: string;
  press: Press;
}

/** Everything on a screen that is not a field. */
export function Element({ element, file, press }: ElementProps): ReactNode {
  const { label } = element;
  switch (element.kind) {
    case 'button':
      return (
        <button type="button" className="form-button" data-tone={element.tone} onClick={() => press()}>
          {label}
        </button>
      );
    case 'navigation':
      return (
        <button type="button" className="form-button form-navigation" onClick={() => press()}>
          {element.icon && <NamedIcon name={element.icon} size={20} />}
          <span>{label}</span>
          {element.badge && <b>{element.badge}</b>}
          <Icon name="ChevronRight" size={18} />
        </button>
      );
    case 'popup':
      return <Popup popup={element} press={press} />;
    case 'grid':
      return <Grid grid={element} press={press} />;
    case 'label':
      return (
        <div className="form-label">
          {label && <small>{label}</small>}
          <p>{element.text}</p>
        </div>
      );
    case 'information':
      return <Note tone={element.tone}>{label}</Note>;
    case 'icon':
      return <Heading icon={element.icon}>{label}</Heading>;
    case 'image':
      return <img className="form-image" src={file} alt={label} />;
    case 'maps':
    case 'page':
      return (
        <a className="form-button" href={element.url} target="_blank" rel="noreferrer">
          <Icon name={element.kind === 'maps' ? 'Map' : 'ExternalLink'} size={18} />
          {label}
        </a>
      );
    case 'download':
      return (
        <a className="form-button" data-tone="primary" href={file} download={element.fileName}>
          <Icon name="Download" size={18} />
          {label} {element.fileName}
        </a>
      );
  }
}
