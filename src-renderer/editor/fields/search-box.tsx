import type { ReactNode } from 'react';

interface SearchBoxProps {
  label: string;
  placeholder?: string;
  value: string;
  onChange: (text: string) => void;
}

export function SearchBox({ label, placeholder = 'Search', value, onChange }: SearchBoxProps): ReactNode {
  return (
    <input
      className="input"
      type="search"
      placeholder={placeholder}
      aria-label={label}
      value={value}
      onChange={({ target }) => onChange(target.value)}
    />
  );
}
