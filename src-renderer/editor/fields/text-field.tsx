import type { ReactNode } from 'react';
import { Labelled } from './labelled';
import { TextBox, type TextBoxProps } from './text-box';

interface TextFieldProps extends Omit<TextBoxProps, 'id'> {
  label: string;
  help?: string;
}

export function TextField({ label, help, ...box }: TextFieldProps): ReactNode {
  return (
    <Labelled label={label} help={help}>
      {(id) => <TextBox id={id} {...box} />}
    </Labelled>
  );
}
