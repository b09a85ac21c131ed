import { useId, type ReactNode } from 'react';
import type { FormInput } from '#shared/declare/forms';
import type { Json } from '#shared/json';
import { readMoment } from '#shared/values/form-dates';
import { toText } from '#shared/values/types';
import { Icon } from '../editor/widgets/icon';
import { SignaturePad, Upload, type ControlProps } from './pictures';

/** A moment as a `datetime-local` control takes it. */
function toLocal(moment: string | null): string {
  if (!moment) return '';
  const date = new Date(moment);
  return new Date(date.getTime() - date.getTimezoneOffset() * 60_000).toISOString().slice(0, 16);
}

function Location({ tie, value, onChange, onFault }: ControlProps): ReactNode {
  const locate = (): void =>
    navigator.geolocation.getCurrentPosition(
      ({ coords }) => onChange(`${coords.latitude.toFixed(6)}, ${coords.longitude.toFixed(6)}`),
      () =>
        onFault(
          `${isSecureContext ? 'This device gave no position' : 'A browser gives its position only over HTTPS'}. Type the coordinates instead.`,
        ),
      { enableHighAccuracy: true, timeout: 15_000 },
    );
  return (
    <div className="form-row">
      <input
        {...tie}
        className="form-control"
        placeholder="Latitude, longitude"
        value={value}
        onChange={({ target }) => onChange(target.value)}
      />
      <button type="button" className="form-button" onClick={locate}>
        <Icon name="LocateFixed" size={18} />
        Locate me
      </button>
    </div>
  );
}

function Control({
  input,
  ...props
}: ControlProps & { input: Exclude<FormInput, { kind: 'checkbox' }> }): ReactNode {
  const { tie, value, onChange } = props;
  const plain = {
    ...tie,
    value,
    className: 'form-control',
    onChange: ({ target }: { target: { value: string } }) => onChange(target.value),
  };
  switch (input.kind) {
    case 'text':
      return input.multiline ? <textarea {...plain} rows={4} /> : <input {...plain} />;
    case 'number': {
      // A phone's number pad has no minus, and a number control reports a typing mistake as no answer.
      const pad = input.min === null || input.min < 0 ? 'text' : input.whole ? 'numeric' : 'decimal';
      return (
        <input
          {...plain}
          inputMode={pad}
          onChange={({ target }) =>
            onChange(pad === 'decimal' ? target.value.replace(/^(\d*),$/, '$1.') : target.value)
          }
        />
      );
    }
    case 'date':
      return <input {...plain} type="date" min={input.min ?? ''} max={input.max ?? '9999-12-31'} />;
    case 'dateTime':
      return (
        <input
          {...plain}
          type="datetime-local"
          value={toLocal(value)}
          min={toLocal(input.min)}
          max={toLocal(input.max) || '9999-12-30T00:00'}
          onChange={({ target }) => onChange(readMoment(target.value) ?? '')}
        />
      );
    case 'dropdown':
      return (
        <select {...plain}>
          <option value="">{input.options.length > 0 ? 'Choose…' : 'There is nothing to choose'}</option>
          {input.options.map(({ label }, index) => (
            <option key={index} value={index}>
              {label}
            </option>
          ))}
        </select>
      );
    case 'upload':
      return <Upload {...props} megabytes={input.megabytes} />;
    case 'signature':
      return <SignaturePad {...props} />;
    case 'location':
      return <Location {...props} />;
  }
}

interface FieldProps {
  input: FormInput;
  value: Json;
  fault: string | undefined;
  onChange: (value: Json) => void;
  onFault: (fault: string) => void;
}

export function Field({ input, value, fault, onChange, onFault }: FieldProps): ReactNode {
  const id = useId();
  const tie = {
    id,
    'aria-describedby': `${id}-notes`,
    'aria-invalid': !!fault,
    'aria-required': input.required,
  };
  const label = (
    <label htmlFor={id} data-required={input.required || undefined}>
      {input.label}
    </label>
  );
  return (
    <div className="form-field">
      {input.kind === 'checkbox' ? (
        <div className="form-check">
          <input
            {...tie}
            type="checkbox"
            checked={value === true}
            onChange={({ target }) => onChange(target.checked)}
          />
          {label}
        </div>
      ) : (
        <>
          {label}
          <Control {...{ input, tie, onChange, onFault }} value={toText(value)} />
        </>
      )}
      <div id={tie['aria-describedby']} className="form-notes">
        {input.help && <p>{input.help}</p>}
        {fault && <p data-fault>{fault}</p>}
      </div>
    </div>
  );
}
