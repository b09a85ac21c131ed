import { HighlightStyle, syntaxHighlighting } from '@codemirror/language';
import type { Extension } from '@codemirror/state';
import { EditorView } from '@codemirror/view';
import { tags } from '@lezer/highlight';

const colours = HighlightStyle.define([
  { tag: tags.keyword, color: 'var(--accent)' },
  { tag: [tags.string, tags.regexp], color: 'var(--success)' },
  { tag: [tags.number, tags.bool, tags.null], color: 'var(--warning)' },
  { tag: tags.function(tags.variableName), color: 'var(--family-obs)' },
  { tag: tags.function(tags.propertyName), color: 'var(--family-obs)' },
  { tag: tags.comment, color: 'var(--text-faint)', fontStyle: 'italic' },
]);

const look = EditorView.theme({
  '&': { border: '1px solid var(--border)', borderRadius: 'var(--radius)', background: 'var(--input)' },
  '&.cm-focused': { outline: '2px solid var(--accent)', outlineOffset: '-1px' },
  '.cm-scroller': {
    ...{ minHeight: 'var(--code-least)', maxHeight: 'var(--code-most)', borderRadius: 'var(--radius)' },
    font: '12px/1.6 var(--font-code)',
  },
  '.cm-content, .cm-gutter': { minHeight: 'var(--code-least)' },
  '.cm-content': { caretColor: 'var(--text)', outline: 'none' },
  '.cm-gutters': { border: 'none', background: 'none', color: 'var(--text-faint)' },
  '.cm-placeholder': { color: 'var(--text-faint)' },
  '&.cm-focused .cm-matchingBracket': { background: 'var(--accent-surface)' },
  '.cm-tooltip': {
    ...{ border: 'none', borderRadius: 'var(--radius)', boxShadow: 'var(--shadow)' },
    background: 'var(--raised)',
  },
  '.cm-tooltip.cm-tooltip-autocomplete > ul': { padding: '4px', font: '12px var(--font-code)' },
  '.cm-tooltip.cm-tooltip-autocomplete > ul > li': { padding: '4px 6px', borderRadius: '4px' },
  '.cm-tooltip.cm-tooltip-autocomplete > ul > li[aria-selected]': {
    background: 'var(--accent-surface)',
    color: 'var(--text)',
  },
  '.cm-completionMatchedText': { color: 'var(--accent)', textDecoration: 'none' },
  '.cm-completionDetail': { marginLeft: '12px', color: 'var(--text-soft)', font: '12px var(--font)' },
});

/** Made of the design tokens, so it follows dark and light. */
export const codeTheme: Extension = [look, syntaxHighlighting(colours)];
